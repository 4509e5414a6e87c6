/* The display's side of the small protocol. */
#include "sim/core/framing.h"
#include "sim/firmware/state.h"

#define TIMEOUT_UNIT (10 * EDIP_MILLISECOND)

enum { HEADER_SIZE = 2, LONG_REQUEST = 3 };

/* The start of a command that waits for its rest has been read, and takes no room. */
static size_t free_room(const struct sim_device *device)
{
	size_t size = (size_t)device->options.receive_buffer;
	size_t waiting = sim_is_busy(device) ? device->memory.received.size : 0;

	return waiting < size ? size - waiting : 0;
}

static void take_in(struct sim_device *device, const uint8_t *bytes, size_t size)
{
	const struct sim_observer *observer = &device->options.observer;

	device->counts.bytes += size;
	edip_buffer_append(&device->memory.received, bytes, size);
	if (observer->received)
		observer->received(observer->context, bytes, size);
	sim_device_run(device);
}

static void take_out(struct sim_device *device, size_t size)
{
	struct sim_memory *memory = &device->memory;

	if (!size)
		return;
	edip_buffer_consume(&memory->to_send, size);
	if (memory->streaming) {
		memory->streaming -= EDIP_MIN(memory->streaming, size);
		sim_device_run(device);
	}
}

static uint8_t as_byte(size_t count)
{
	return (uint8_t)EDIP_MIN(count, (size_t)UINT8_MAX);
}

/* Returns whether the request has a reply, which then is in last_reply. */
static bool prepare_reply(struct sim_device *device, uint8_t letter, size_t *fetched)
{
	struct sim_memory *memory = &device->memory;
	const uint8_t buffers[] = { as_byte(memory->to_send.size), as_byte(free_room(device)) };
	const uint8_t settings[] = { as_byte(device->options.packet_size),
				     as_byte(memory->send_size), as_byte(memory->timeout) };

	switch (letter) {
	case EDIP_CONTROL_FETCH:
		*fetched = EDIP_MIN(memory->to_send.size, (size_t)memory->send_size);
		edip_packet_frame(&memory->last_reply, EDIP_START_DATA,
				  *fetched ? memory->to_send.data : (const uint8_t *)"", *fetched);
		return true;
	case EDIP_CONTROL_BUFFERS:
		edip_packet_frame(&memory->last_reply, EDIP_START_CONTROL, buffers,
				  sizeof(buffers));
		return true;
	case EDIP_CONTROL_SETTINGS:
		edip_packet_frame(&memory->last_reply, EDIP_START_CONTROL, settings,
				  sizeof(settings));
		return true;
	default:
		return letter == EDIP_CONTROL_REPEAT;
	}
}

static bool serve_request(struct sim_device *device, const uint8_t *data, size_t size,
			  struct edip_buffer *answer)
{
	struct sim_memory *memory = &device->memory;
	size_t fetched = 0;

	if (size == LONG_REQUEST && data[0] == EDIP_CONTROL_SET && data[1] >= 1 &&
	    data[1] <= EDIP_DEFAULT_SEND_SIZE && data[2] >= 1) {
		memory->send_size = data[1];
		memory->timeout = data[2];
		edip_buffer_append_byte(answer, EDIP_ACK);
	} else if (size == 1 && prepare_reply(device, data[0], &fetched)) {
		edip_buffer_append_byte(answer, EDIP_ACK);
		edip_buffer_append(answer, memory->last_reply.bytes, memory->last_reply.size);
		take_out(device, fetched);
	} else {
		return false;
	}
	device->counts.requests++;
	return true;
}

static bool serve_data(struct sim_device *device, const uint8_t *data, size_t size,
		       struct edip_buffer *answer)
{
	if (size > (size_t)device->options.packet_size || size > free_room(device))
		return false;
	device->counts.packets++;
	edip_buffer_append_byte(answer, EDIP_ACK);
	take_in(device, data, size);
	return true;
}

static bool is_addressing(const struct edip_packet *packet)
{
	const uint8_t *data = packet->bytes + HEADER_SIZE;

	return packet->bytes[0] == EDIP_START_CONTROL && packet->bytes[1] == LONG_REQUEST &&
	       data[0] == EDIP_CONTROL_ADDRESS &&
	       (data[1] == EDIP_ADDRESS_SELECT || data[1] == EDIP_ADDRESS_DESELECT);
}

/* Only the display that is named answers; the others stay as they are. */
static void serve_addressing(struct sim_device *device, const uint8_t *data,
			     struct edip_buffer *answer)
{
	if (data[2] != device->memory.address)
		return;
	device->memory.selected = data[1] == EDIP_ADDRESS_SELECT;
	device->counts.requests++;
	edip_buffer_append_byte(answer, EDIP_ACK);
}

static void serve(struct sim_device *device, const struct edip_packet *packet,
		  struct edip_buffer *answer)
{
	const struct sim_gate *gate = &device->gate;
	const uint8_t *data = packet->bytes + HEADER_SIZE;
	bool good = edip_packet_check(packet->bytes, packet->size) == EDIP_DECODED_COMPLETE &&
		    (!gate->admits || gate->admits(gate->context, packet));

	if (good && is_addressing(packet)) {
		serve_addressing(device, data, answer);
	} else if (device->memory.selected &&
		   !(good && (packet->bytes[0] == EDIP_START_DATA ? serve_data : serve_request)(
				     device, data, packet->bytes[1], answer))) {
		device->counts.refusals++;
		edip_buffer_append_byte(answer, EDIP_NAK);
	}
}

static void receive_framed(struct sim_device *device, const uint8_t *bytes, size_t size,
			   struct edip_buffer *answer)
{
	struct sim_memory *memory = &device->memory;

	if (memory->incoming.size &&
	    device->now - memory->incoming_since >= memory->timeout * TIMEOUT_UNIT) {
		memory->incoming.size = 0;
		device->counts.timeouts++;
	}
	for (size_t i = 0; i < size && sim_device_is_listening(device); i++) {
		if (!memory->incoming.size)
			memory->incoming_since = device->now;
		if (sim_packet_collect(&memory->incoming, bytes[i])) {
			struct edip_packet packet = memory->incoming;

			memory->incoming.size = 0;
			serve(device, &packet, answer);
		}
	}
}

static void receive_unframed(struct sim_device *device, const uint8_t *bytes, size_t size,
			     struct edip_buffer *answer)
{
	struct edip_buffer *to_send = &device->memory.to_send;

	while (sim_device_is_listening(device)) {
		size_t taken = EDIP_MIN(size, free_room(device));

		if (to_send->size) {
			edip_buffer_append(answer, to_send->data, to_send->size);
			take_out(device, to_send->size);
		} else if (taken) {
			take_in(device, bytes, taken);
			bytes += taken;
			size -= taken;
		} else {
			device->counts.bytes_lost += size;
			break;
		}
	}
}

void sim_device_receive(struct sim_device *device, uint64_t now, const uint8_t *bytes, size_t size,
			struct edip_buffer *answer)
{
	sim_device_advance(device, now);
	if (device->options.unframed)
		receive_unframed(device, bytes, size, answer);
	else if (size)
		receive_framed(device, bytes, size, answer);
}
