/* edipsim --send: the control interface from a shell. */
#include "sim/program/send.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/memory.h"
#include "sim/control/control.h"
#include "sim/control/words.h"
#include "sim/program/control_socket.h"

bool send_action(const char *control, char **words, struct edip_error *error)
{
	EDIP_AUTO_FREE char *folder = get_current_dir_name();
	EDIP_AUTO_BUFFER line = { 0 };
	EDIP_AUTO_BUFFER answer = { 0 };

	for (char **word = words; *word; word++) {
		/* The simulator writes the file, and may stand in another folder. */
		bool relative = word > words && !strcmp(word[-1], "png") && **word != '/' && folder;
		EDIP_AUTO_FREE char *whole =
			relative ? edip_format("%s/%s", folder, *word) : edip_duplicate(*word);

		if (strchr(whole, '\n'))
			return edip_fail(error, EDIP_ERROR_BAD_ARGUMENT,
					 "a word cannot hold a line break");
		sim_words_quote(whole, &line);
	}
	edip_buffer_append_byte(&line, '\n');
	if (!control_socket_ask(control, &line, &answer, error))
		return false;

	AUTO_JSON reply = json_tokener_parse(edip_buffer_text(&answer));

	if (!sim_control_succeeded(reply, error))
		return false;
	fputs(edip_buffer_text(&answer), stdout);
	return true;
}
