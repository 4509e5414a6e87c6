/* Events arrive exactly once and soon, and answers reach the jobs that asked. */
#include "tests/unit/link_rig.h"

#define FETCH "\x12\x01S"

static struct rig *start_with_key(struct rig_options options)
{
	struct rig *rig = rig_start(options);

	rig_do(rig, "#AT 0,0,50,50,1,2,'a'");
	rig->mailbox.listening = true;
	return rig;
}

static void tap(struct rig *rig)
{
	rig_tap(rig, 5, 5);
}

static void assert_taps(const struct rig *rig, size_t taps)
{
	assert_int_equal(rig_event_count(rig), 2 * taps);
	for (size_t i = 0; i < 2 * taps; i++) {
		assert_int_equal(rig_event(rig, i)->kind, EDIP_MESSAGE_KEY);
		assert_int_equal(rig_event(rig, i)->number, 1 + i % 2);
	}
}

static void test_a_fetch_that_fails_neither_loses_nor_doubles(void **state)
{
	const enum mishap mishaps[] = {
		MISHAP_PACKET_LOST,
		MISHAP_BYTE_CHANGED,
		MISHAP_ANSWER_LOST,
		MISHAP_ACK_GARBLED,
		MISHAP_ACK_READS_AS_NAK,
		MISHAP_REPLY_CHANGED,
		MISHAP_REPLY_EXTRA_BYTE_RIGHT_SUM,
	};

	(void)state;
	/* The fetch that brings the events, and the one right after it. */
	for (size_t i = 0; i < 2 * EDIP_COUNT(mishaps) - 1; i++) {
		AUTO_RIG rig = start_with_key((struct rig_options){ 0 });

		tap(rig);
		rig_plan(rig, mishaps[i / 2], FETCH, (int)i % 2);
		rig_run(rig, EDIP_SECOND);
		assert_int_equal(rig->mishap, MISHAP_NONE);
		assert_taps(rig, 1);
		assert_int_equal(rig->doubts, 0);
	}
}

static void test_a_lost_fetch_does_not_end_a_message_that_spans_two(void **state)
{
	AUTO_RIG rig = start_with_key((struct rig_options){ 0 });

	(void)state;
	rig_do(rig, "#AH 60,0,99,50\n#YA 1");
	/* One event of four bytes, and then many of eight. */
	sim_device_set_inputs(rig->device, rig->now, 0);
	for (int i = 0; i < 10; i++)
		rig_tap(rig, 70, 5);
	rig_plan(rig, MISHAP_PACKET_LOST, FETCH, 1);
	rig_run(rig, 2 * EDIP_SECOND);
	assert_int_equal(rig->mishap, MISHAP_NONE);
	assert_int_equal(rig->data.size, 0);
	assert_int_equal(rig_event_count(rig), 21);
}

static void test_events_outlast_a_port_that_vanishes_in_mid_fetch(void **state)
{
	AUTO_RIG rig = start_with_key((struct rig_options){ 0 });

	(void)state;
	tap(rig);
	rig_plan(rig, MISHAP_ANSWER_LOST_THEN_UNPLUGGED, FETCH, 0);
	rig_run(rig, EDIP_SECOND);
	tap(rig);
	rig->unplugged = false;
	rig_run(rig, 2 * EDIP_SECOND);
	assert_states(rig, "-+");
	assert_taps(rig, 2);
}

static uint64_t worst_delay(struct rig *rig, bool loaded)
{
	uint64_t worst = 0, seed = 5;

	rig->events.size = 0;

	for (size_t taps = 1; taps <= 100; taps++) {
		while (loaded && rig->pending < 300)
			rig_submit(rig, rig_job(rig, "#GD 1,2,30,40"), NULL);
		rig_at(rig, edip_random_between(&seed, 0, 100000), tap);
		while (rig_event_count(rig) < 2 * taps)
			rig_run(rig, 1000);
		worst = EDIP_MAX(worst, rig->event_time - rig->action_time);
	}
	rig_settle(rig);
	assert_taps(rig, 100);
	return worst;
}

static void test_touches_get_through_idle_and_under_load(void **state)
{
	(void)state;
	for (int sbuf = 0; sbuf < 2; sbuf++) {
		AUTO_RIG rig =
			start_with_key((struct rig_options){ .sbuf = sbuf, .turnaround = 1000 });

		assert_in_range(worst_delay(rig, false), 1, sbuf ? 6000 : 25000);
		assert_in_range(worst_delay(rig, true), 1, 60000);
	}
}

static void test_touches_get_through_an_image_and_a_wait(void **state)
{
	AUTO_RIG rig = start_with_key((struct rig_options){ 0 });
	struct job *job = job_new(0);

	(void)state;
	rig_add_image(rig, job, 100, 100, 1);
	rig_at(rig, 300 * EDIP_MILLISECOND, tap);
	rig_finish(rig, job);
	assert_in_range(rig->event_time - rig->action_time, 1, 60000);
	rig_at(rig, 10 * EDIP_SECOND, tap);
	rig_do(rig, "#X 250");
	assert_in_range(rig->event_time - rig->action_time, 1, 60000);
	assert_taps(rig, 2);
}

static void test_sbuf_is_read_again_after_each_fetch(void **state)
{
	AUTO_RIG rig = start_with_key((struct rig_options){ .sbuf = true });

	(void)state;
	/* The second comes while the first is being fetched, and so makes no edge of its own. */
	for (uint64_t delay = 0; delay < 3000; delay += 100) {
		rig->events.size = 0;
		tap(rig);
		rig_at(rig, delay, tap);
		rig_run(rig, 20 * EDIP_MILLISECOND);
		assert_taps(rig, 2);
	}
}

static void test_a_stuck_sbuf_is_polled_gently(void **state)
{
	AUTO_RIG rig = start_with_key((struct rig_options){ .sbuf = true });
	uint64_t packets = rig->session.statistics.packets_sent;

	(void)state;
	rig->sbuf_stuck_low = true;
	rig_at(rig, 500 * EDIP_MILLISECOND, tap);
	rig_run(rig, EDIP_SECOND);
	assert_taps(rig, 1);
	assert_in_range(rig->session.statistics.packets_sent - packets, 1, 50);
}

static void test_an_idle_link_seldom_wakes(void **state)
{
	(void)state;
	for (int i = 0; i < 4; i++) {
		AUTO_RIG rig = rig_start(
			(struct rig_options){ .sbuf = i % 2, .turnaround = i / 2 * 16000 });

		rig->mailbox.listening = rig->options.sbuf;
		rig->wake_ups = 0;
		rig_run(rig, 60 * EDIP_SECOND);
		/* The rest of two a second is the main thread's. */
		assert_in_range(rig->wake_ups, 1, 100);
	}
}

static void test_answers_are_told_from_events_of_the_same_kind(void **state)
{
	AUTO_RIG rig = rig_start((struct rig_options){ 0 });

	(void)state;
	rig_do(rig, "#BR 1,0,0,100,20,0,100,0\n#AB 1\n#AQ 1");
	rig_tap(rig, 100, 10);

	struct rig_result result = rig_finish(rig, rig_job(rig, "#BA 1,7\n#BS 1\n#BA 1,9\n#BS 1"));

	assert_succeeded(result);
	assert_buffer_equal(result.answers, "\x1B"
					    "B\2\1\7\x1B"
					    "B\2\1\x09");
	assert_int_equal(rig_event_count(rig), 1);
	assert_int_equal(rig_event(rig, 0)->value, 100);
	edip_buffer_release(&result.answers);
}

static void test_a_query_without_an_answer_fails_alone(void **state)
{
	AUTO_RIG rig = rig_start((struct rig_options){ 0 });
	struct rig_result asked, next;

	(void)state;
	rig_submit(rig, rig_job(rig, "#AX 99"), &asked);
	rig_submit(rig, rig_job(rig, "#DI"), &next);
	rig_settle(rig);
	assert_int_equal(asked.error.code, EDIP_ERROR_TIMEOUT);
	assert_contains(asked.error.message, "AX");
	assert_succeeded(next);
}

static void test_a_hardcopy_may_take_minutes_on_a_noisy_line(void **state)
{
	AUTO_RIG rig = rig_start((struct rig_options){ .baud = 9600 });
	struct sim_faults faults = sim_faults_mixed(3, 0.1);
	struct edip_message message;

	(void)state;
	sim_wire_set_faults(rig->wire, &faults);

	struct rig_result result = rig_finish(rig, rig_job(rig, "#UH 0,0,199,199"));

	assert_succeeded(result);
	assert_true(result.answers.size > 2 * 200 * 200);
	assert_int_equal(edip_message_decode(rig->model, result.answers.data, result.answers.size,
					     true, &message),
			 result.answers.size);
	assert_int_equal(message.kind, EDIP_MESSAGE_HARDCOPY);
	assert_int_equal(rig_event_count(rig), 0);
	edip_buffer_release(&result.answers);
}

static void tap_behind_the_marker(struct rig *rig)
{
	if (memmem(rig->received.data, rig->received.size, "DI", 2))
		tap(rig);
	else
		rig_at(rig, 50, tap_behind_the_marker);
}

static void test_sync_parts_earlier_events_from_later_ones(void **state)
{
	AUTO_RIG rig = start_with_key((struct rig_options){ .turnaround = 1000 });
	struct job *job = rig_job(rig, "#DI");

	(void)state;
	rig->mailbox.listening = false;
	job->flags = JOB_SYNC;
	tap(rig);
	rig_at(rig, 0, tap_behind_the_marker);
	assert_int_equal(rig_finish(rig, job).events_before, 2);
	assert_taps(rig, 2);
}

static void test_half_messages_and_forged_markers_do_no_harm(void **state)
{
	AUTO_RIG rig = rig_start((struct rig_options){ 0 });

	(void)state;
	rig_do(rig, "#SB 27,86,40\n");
	rig_do(rig, "#SB 27,126,2,128,128,27,85,76");
	assert_buffer_equal(rig->data, "\x1BV(\x1BUL");
	assert_int_equal(rig->doubts, 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(test_a_fetch_that_fails_neither_loses_nor_doubles),
		cmocka_unit_test(test_a_lost_fetch_does_not_end_a_message_that_spans_two),
		cmocka_unit_test(test_events_outlast_a_port_that_vanishes_in_mid_fetch),
		cmocka_unit_test(test_touches_get_through_idle_and_under_load),
		cmocka_unit_test(test_touches_get_through_an_image_and_a_wait),
		cmocka_unit_test(test_sbuf_is_read_again_after_each_fetch),
		cmocka_unit_test(test_a_stuck_sbuf_is_polled_gently),
		cmocka_unit_test(test_an_idle_link_seldom_wakes),
		cmocka_unit_test(test_answers_are_told_from_events_of_the_same_kind),
		cmocka_unit_test(test_a_query_without_an_answer_fails_alone),
		cmocka_unit_test(test_a_hardcopy_may_take_minutes_on_a_noisy_line),
		cmocka_unit_test(test_sync_parts_earlier_events_from_later_ones),
		cmocka_unit_test(test_half_messages_and_forged_markers_do_no_harm),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
