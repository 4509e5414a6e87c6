/* How the simulator answers a finger, and its pins. */
#include "sim/firmware/state.h"
#include "tests/unit/simulated.h"

#define ESC "\x1b"

static void down(struct bench *bench, int x, int y)
{
	sim_device_touch(bench->device, bench->now, x, y);
}

static void up(struct bench *bench)
{
	sim_device_release(bench->device, bench->now);
}

static void press(struct bench *bench, int x, int y)
{
	down(bench, x, y);
	up(bench);
}

static void a_key_looks_pressed_while_it_is_held(void **state)
{
	BENCH(tft, "ediptft43");
	BENCH(mono, "edip128");

	(void)state;
	feed(tft, "#AT0,0,39,19,1,2,\n");
	down(tft, 5, 5);
	down(tft, 200, 200);
	assert_glass(tft, 0, 5, "#.y");
	assert_answer(tft, ESC "A\1\1");
	up(tft);
	assert_glass(tft, 0, 5, "#.b");
	assert_answer(tft, ESC "A\1\2");
	feed(mono, "#AT0,0,39,19,0,7,\n#AN7,");
	assert_glass(mono, 0, 5, "###");
	feed(mono, "#AN7,#AI0,");
	down(mono, 5, 5);
	assert_glass(mono, 0, 5, "#..");
	up(mono);
	assert_answer(mono, ESC "A\1\7");
	feed(mono, "#AA0,");
	press(mono, 5, 5);
	assert_answer(mono, "");
}

static void a_label_loses_its_letter_of_alignment(void **state)
{
	BENCH(first, "ediptft43");
	BENCH(second, "ediptft43");

	(void)state;
	feed(first, "#AE0,0,#AT0,0,99,29,1,0,Cancel~Other\n");
	feed(second, "#ZF5,#ZB0,0,99,29,5,ancel\n");

	EDIP_AUTO_PICTURE key = sim_device_picture(first->device);
	EDIP_AUTO_PICTURE text = sim_device_picture(second->device);

	assert_memory_equal(key.pixels, text.pixels, edip_picture_area(&key) * sizeof(uint32_t));
}

static void switches_and_radio_groups(void **state)
{
	BENCH(mono, "edip160");

	(void)state;
	feed(mono, "#AK0,0,19,19,1,2,\n#AR5,#AK20,0,39,19,3,9,\n#AK40,0,59,19,4,9,\n");
	press(mono, 5, 5);
	press(mono, 5, 5);
	press(mono, 25, 5);
	press(mono, 25, 5);
	assert_answer(mono, ESC "A\1\1" ESC "A\1\2" ESC "A\1\3" ESC "A\1\3");
	feed(mono, "#AP4,1,#AX3,#AG5,");
	assert_answer(mono, ESC "X\2\3\0" ESC "G\2\5\4");
	assert_glass(mono, 38, 5, ".###");
}

static void areas_are_finite_and_can_be_removed(void **state)
{
	BENCH(mono, "edip128");

	(void)state;
	for (int i = 0; i <= 40; i++)
		feed(mono, "#AH0,0,9,9,");
	assert_problem(mono, "all 40 touch areas");
	feed(mono, "#AL0,0,#AT0,0,19,19,1,2,\n#AT0,0,19,19,3,4,\n");
	down(mono, 5, 5);
	feed(mono, "#AL1,0,");
	up(mono);
	down(mono, 5, 5);
	feed(mono, "#AV5,5,1,");
	up(mono);
	assert_answer(mono, ESC "A\1\3" ESC "A\1\4" ESC "A\1\3");
	assert_drawn(mono, "nothing");
	feed(mono, "#AH0,0,9,9,#AD20,0,29,9,1,");
	press(mono, 2, 3);
	assert_answer(mono, ESC "H\3\1\2\3" ESC "H\3\0\2\3");
	down(mono, 22, 2);
	down(mono, 90, 2);
	assert_drawn(mono, "22,2,29,2");
}

static void a_slider_reports_as_asked_and_dims_the_light(void **state)
{
	BENCH(tft, "ediptft43");

	(void)state;
	feed(tft, "#BO3,0,0,9,100,0,100,0,#AB3,#YB3,");
	down(tft, 5, 90);
	down(tft, 5, 70);
	up(tft);
	assert_answer(tft, ESC "B\2\3\x1e");
	assert_int_equal(sim_device_backlight(tft->device), 30);
	feed(tft, "#AQ2,");
	down(tft, 5, 99);
	down(tft, 5, 200);
	up(tft);
	assert_answer(tft, ESC "B\2\3\1" ESC "B\2\3\0");
}

static void menus(void **state)
{
	BENCH(mono, "edip128");

	(void)state;
	feed(mono, "#GP3,3,#ND0,0,1,a|b|c\n#NN#NN#NN#NP");
	assert_glass(mono, 0, 9, "#. ##");
	feed(mono, "#NS#NS");
	assert_answer(mono, ESC "N\1\2" ESC "N\1\0");
	assert_drawn(mono, "3,3,3,3");
	feed(mono, "#DL#AM0,0,29,15,1,2,10,UCgo|a|b\n");
	down(mono, 5, 5);
	down(mono, 5, 30);
	up(mono);
	press(mono, 5, 5);
	assert_answer(mono, ESC "A\1\1" ESC "N\1\x0b" ESC "A\1\1" ESC "A\1\2");
	feed(mono, "#NT0,");
	down(mono, 5, 5);
	assert_answer(mono, ESC "A\1\1" ESC "T\0");
	assert_drawn(mono, "0,0,29,15");
	feed(mono, "#NT2,");
	assert_drawn(mono, "0,0,29,35");
}

static void mono_ports_are_inputs_until_told_otherwise(void **state)
{
	BENCH(mono, "edip160");

	(void)state;
	feed(mono, "#YW1,1,");
	assert_problem(mono, "port 1 is an input");
	feed(mono, "#YM2,#YW0,255,#YW1,2,#YR0,#YI1,#YR8,");
	assert_int_equal(sim_device_outputs(mono->device), 2);
	assert_answer(mono, ESC "Y\2\0\x7f" ESC "Y\2\x08\1");
	sim_device_set_inputs(mono->device, 0, 0xFE);
	assert_answer(mono, ESC "P\1\x81");
}

static void sleep_and_the_backlight(void **state)
{
	BENCH(mono, "edip128");

	(void)state;
	feed(mono, "#AT0,0,19,19,1,2,\n#PD0,1,#SB1,65,");
	feed(mono, "#SB1,66,");
	assert_drawn(mono, "nothing");
	assert_int_equal(sim_device_backlight(mono->device), 0);
	press(mono, 5, 5);
	assert_answer(mono, "A");
	feed(mono, "#PD2,0,");
	press(mono, 5, 5);
	assert_true(sim_device_is_asleep(mono->device));
	sim_device_wake(mono->device, 0);
	feed(mono, "#YH40,#Y@#YH70,#YL5,");
	assert_int_equal(sim_device_backlight(mono->device), 70);
	sim_device_advance(mono->device, EDIP_SECOND / 2);
	assert_int_equal(sim_device_backlight(mono->device), 0);
	sim_device_reset(mono->device, EDIP_SECOND);
	assert_int_equal(sim_device_backlight(mono->device), 40);
}

/* Mostly small numbers, so that commands often name what others have defined. */
static int random_argument(uint64_t *random, const struct edip_target *target,
			   const struct edip_argument *argument)
{
	if (argument->type == EDIP_ARGUMENT_X || argument->type == EDIP_ARGUMENT_Y)
		return edip_random_between(random, 0, EDIP_MIN(target->width, target->height) - 1);

	int span = edip_random_between(random, 0, 3) ? 3 : UINT8_MAX;

	return edip_random_between(random, argument->minimum,
				   EDIP_MIN(argument->maximum, argument->minimum + span));
}

static void feed_random_command(struct bench *bench, uint64_t *random)
{
	static const char *const texts[] = {
		"", "a", "UCk|a|b", "R~a|\\", "L|", "0=9;3=-1.5", "@|&"
	};
	const char *text = texts[edip_random_next(random) % EDIP_COUNT(texts)];
	const struct edip_target *target = &bench->device->memory.target;
	struct edip_call call = { &edip_commands[edip_random_next(random) % edip_command_count],
				  .data = (const uint8_t *)text, .size = strlen(text) };
	EDIP_AUTO_BUFFER bytes = { 0 };

	for (int i = 0; i < edip_command_number_count(call.command); i++)
		call.numbers[i] = random_argument(random, target, &call.command->arguments[i]);
	if (!(call.command->models & target->model->bit) || !edip_call_check(target, &call, NULL))
		return;
	edip_call_encode(target->model, &call, &bytes);
	feed_bytes(bench, bytes.data, bytes.size);
}

/* The sanitizers watch the drawing; afterwards the display must still be in step. */
static void any_valid_commands_and_touches_leave_it_answering(void **state)
{
	static const char *const models[] = { "edip128", "edip160", "ediptft43" };
	uint64_t random = 1;

	(void)state;
	for (size_t i = 0; i < EDIP_COUNT(models); i++) {
		BENCH(bench, models[i]);

		for (int step = 0; step < 6000; step++) {
			feed_random_command(bench, &random);
			if (step % 3 == 0)
				down(bench, edip_random_between(&random, 0, 200),
				     edip_random_between(&random, 0, 100));
			if (step % 17 == 0)
				up(bench);
			sim_device_wake(bench->device, bench->now += 30 * EDIP_SECOND);
		}
		assert_true(sim_device_counts(bench->device)->commands > 2000);
		assert_null(strstr(edip_buffer_text(&bench->problems), " command: "));
		feed(bench, "");
		bench->answer.size = bench->problems.size = 0;
		feed(bench, "#SB1,65,");
		assert_answer(bench, "A");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_key_looks_pressed_while_it_is_held),
		cmocka_unit_test(a_label_loses_its_letter_of_alignment),
		cmocka_unit_test(switches_and_radio_groups),
		cmocka_unit_test(areas_are_finite_and_can_be_removed),
		cmocka_unit_test(a_slider_reports_as_asked_and_dims_the_light),
		cmocka_unit_test(menus),
		cmocka_unit_test(mono_ports_are_inputs_until_told_otherwise),
		cmocka_unit_test(sleep_and_the_backlight),
		cmocka_unit_test(any_valid_commands_and_touches_leave_it_answering),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
