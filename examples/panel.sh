#!/bin/sh
# A touch panel for a greenhouse, drawn through edipctl. It fits itself to the display, follows the
# touches, and draws itself again after a reset. On a colour display, Fan switches output 1.
set -eu

# The codes that the keys report, and the number of the slider.
cooler=1 warmer=2 fan_on=3 fan_off=4 eco=5 day=6 boost=7 vent=1
# The state. Temperatures are in tenths of a degree.
target=210 mode=$day fan=$fan_off opening=60

page='#0e1621' card='#182433' track='#213042' face='#31455f' muted='#8fa3ba'
cool='#2f8be6' warm='#ff9a3c'
caption="--font 2 --color $muted"

degrees() { echo "$(($1 / 10)).$(($1 % 10))"; }
night() { echo $((target - (mode == eco ? 80 : mode == day ? 50 : 20))); }

# switch_key CORNERS LABEL CODE STATE: on if the code is the state.
switch_key() {
	if [ "$3" = "$4" ]; then on=--on; else on=; fi
	if [ "$3" = $fan_on ]; then kind="--up $fan_off"; else kind='--group 1'; fi
	echo "switch $1 $2 --down $3 $kind $on $look"
}

# chart LEFT BOTTOM STEP HEIGHT TRACK: a column for each hour, from 10 to 26 degrees.
chart() {
	x=$1 low=$(night)
	for daylight in 0 0 0 0 0 1 2 4 6 8 9 10 10 10 10 9 8 7 5 3 2 1 0 0; do
		top=$(($2 - (low + (target - low) * daylight / 10 - 100) * $4 / 160))
		if [ $daylight -gt 4 ]; then ink=$warm; else ink=$cool; fi
		echo "draw fill $x $(($2 - $4)) $((x + $3 * 3 / 4 - 1)) $top --color $5"
		echo "draw fill $x $top $((x + $3 * 3 / 4 - 1)) $2 --color $ink"
		x=$((x + $3))
	done
}

# Each layout has a fixed part and the values that change. Both print lines for `edipctl batch`.

large_panel() {
	look="--frame 11 --background $face --outline $face"
	plate="--frame 16 --color $card --background $card"
	cat <<-END
		clear --color $page
		draw fill 12 11 15 26 --color $warm
		text 24 12 Greenhouse --font 5
		text 467 15 $model $caption --align right
		draw box 12 38 219 201 $plate
		text 24 50 TARGET $caption
		text 174 75 °C --font 6 --color $warm
		key 24 146 110 189 - --down $cooler --font 6 $look
		key 121 146 207 189 + --down $warmer --font 6 $look
		draw box 228 38 467 201 $plate
		text 240 50 "PLAN FOR TODAY" $caption
		text 241 138 0 $caption
		text 298 138 6 $caption --align center
		text 352 138 12 $caption --align center
		text 406 138 18 $caption --align center
		text 455 138 24 $caption --align right
		$(switch_key '240 154 306 189' Eco $eco "$mode")
		$(switch_key '314 154 381 189' Day $day "$mode")
		$(switch_key '389 154 455 189' Boost $boost "$mode")
		draw box 12 210 219 261 $plate
		$(switch_key '24 219 110 252' Fan $fan_on "$fan")
		draw box 228 210 467 261 $plate
		text 240 232 VENT $caption
		slider $vent 274 225 409 246 --value $opening --color $cool --background $track \
			--outline $face
	END
}

large_values() {
	if [ "$fan" = $fan_on ]; then
		output=on words='running --color #5fe0a0'
	else
		output=off words="stopped --color $muted"
	fi
	cat <<-END
		outputs 1 $output
		text 24 76 $(degrees "$target") --width 146 --height 50 --font 7 --background $card
		text 376 50 "night $(degrees "$(night)")°" --width 80 --height 8 --align right $caption \
			--background $card
		text 121 226 $words --width 87 --height 20 --font 5 --align center --background $card
		text 412 226 $opening% --width 44 --height 20 --font 5 --align right --background $card
	END
	chart 241 133 9 68 "$track"
}

medium_panel() {
	look='--frame 13'
	cat <<-END
		clear
		draw fill 0 0 159 11
		text 3 2 Greenhouse --font 2 --color black
		key 2 16 24 43 - --down $cooler --font 5 $look
		key 135 16 157 43 + --down $warmer --font 5 $look
		draw line 8 79 150 79
		$(switch_key '2 84 35 101' Eco $eco "$mode")
		$(switch_key '38 84 71 101' Day $day "$mode")
		$(switch_key '74 84 115 101' Boost $boost "$mode")
		$(switch_key '124 84 157 101' Fan $fan_on "$fan")
	END
}

# night_in_title RIGHT TOP
night_in_title() {
	echo "text $(($1 - 59)) $2 'min $(degrees "$(night)")°' --width 60 --height 8 --font 2" \
		--align right --color black --background white
}

medium_values() {
	night_in_title 157 2
	echo "text 26 16 $(degrees "$target")°C --width 108 --height 30 --font 6 --align center"
	chart 9 77 6 31 black
}

small_panel() {
	look='--frame 7'
	cat <<-END
		clear
		draw fill 0 0 127 10
		text 2 2 Greenhouse --font 2 --color black
		key 1 15 18 42 - --down $cooler --font 5 $look
		key 109 15 126 42 + --down $warmer --font 5 $look
		$(switch_key '1 47 27 62' Eco $eco "$mode")
		$(switch_key '30 47 56 62' Day $day "$mode")
		$(switch_key '59 47 96 62' Boost $boost "$mode")
		$(switch_key '100 47 126 62' Fan $fan_on "$fan")
	END
}

small_values() {
	night_in_title 126 2
	echo "text 20 15 $(degrees "$target")° --width 88 --height 30 --font 6 --align center"
}

draw_all() {
	model=$(edipctl info model) && width=$(edipctl info width) || return
	layout=small
	if [ "$width" -ge 160 ]; then layout=medium; fi
	if [ "$width" -ge 480 ]; then layout=large; fi
	{ "${layout}_panel" && "${layout}_values"; } | edipctl batch -
}

display=$(edipctl info display)
edipctl watch link key bar --initial --display "$display" | while read -r kind first second; do
	case "$kind $first" in
	"link online" | "link reset")
		draw_all && echo "panel drawn on the $model"
		continue
		;;
	"key $cooler") target=$((target > 180 ? target - 5 : target)) ;;
	"key $warmer") target=$((target < 260 ? target + 5 : target)) ;;
	"key $fan_on" | "key $fan_off") fan=$first ;;
	"key $eco" | "key $day" | "key $boost") mode=$first ;;
	"bar $vent") opening=$second ;;
	*) continue ;;
	esac
	"${layout}_values" | edipctl batch - &&
		echo "$kind $first: target $(degrees "$target") °C, vent $opening%"
done
