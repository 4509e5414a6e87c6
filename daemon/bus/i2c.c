/* The I2C bus, through i2c-dev. */
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>

#include "daemon/bus/device.h"
#include "lib/base/clock.h"
#include "lib/base/memory.h"

enum {
	/* The board sets the clock, and i2c-dev does not tell it. This is the display's limit. */
	ASSUMED_HERTZ = 100000,
	CLOCKS_PER_BYTE = 9,
	READ_PAUSE_MICROSECONDS = 6,
	MESSAGE_SIZE = 8192, /* i2c-dev's limit */
	IDLE_BYTE = 0xff,
	FAILURES_UNTIL_OFFLINE = 3,
};

struct i2c {
	struct bus bus;
	int fd;
	uint64_t quiet_since;
	int failures; /* transfers in a row */
	bool answered;
};

static bool fail_transfer(const struct i2c *i2c, int number, struct edip_error *error)
{
	const struct bus_settings *settings = i2c->bus.settings;

	if (number == ENODEV || number == ESHUTDOWN)
		return device_fail_gone(settings, strerror(number), error);
	/* ENXIO is the documented code; the Raspberry Pi's drivers give EREMOTEIO. */
	if (number == ENXIO || number == EREMOTEIO)
		return edip_fail(
			error, EDIP_ERROR_OFFLINE,
			"nothing answers address 0x%02x ($%02X) on %s; check the display's "
			"power and that pin 12 is grounded, or let 'edipd --probe' find "
			"the address",
			settings->i2c_address, settings->i2c_address << 1, settings->device);
	return edip_fail(error, EDIP_ERROR_OFFLINE,
			 "transfers to address 0x%02x on %s fail (%s); check SDA, SCL and their "
			 "pull-ups, or slow the clock",
			 settings->i2c_address, settings->device, strerror(number));
}

/*
 * One message between START and STOP. Noise can fail it at any byte, so it is never repeated here:
 * once the display has answered, a lone failure passes as damage on the wire, which the link mends.
 */
static bool transfer(struct i2c *i2c, uint16_t flags, uint8_t *bytes, size_t size,
		     struct edip_error *error)
{
	struct i2c_msg message = { .addr = (uint16_t)i2c->bus.settings->i2c_address,
				   .flags = flags,
				   .len = (uint16_t)size,
				   .buf = bytes };
	struct i2c_rdwr_ioctl_data request = { .msgs = &message, .nmsgs = 1 };
	int result = ioctl(i2c->fd, I2C_RDWR, &request);
	int number = result < 0 ? errno : EIO;

	i2c->quiet_since = edip_clock_now();
	if (result == 1) {
		i2c->answered = true;
		i2c->failures = 0;
		return true;
	}
	if (flags & I2C_M_RD)
		memset(bytes, IDLE_BYTE, size);
	if (i2c->answered && ++i2c->failures < FAILURES_UNTIL_OFFLINE)
		return true;
	return fail_transfer(i2c, number, error);
}

static bool i2c_write(struct bus *bus, const uint8_t *bytes, size_t size, struct edip_error *error)
{
	for (size_t done = 0; done < size; done += MESSAGE_SIZE)
		if (!transfer((struct i2c *)bus, 0, (uint8_t *)bytes + done,
			      EDIP_MIN(size - done, MESSAGE_SIZE), error))
			return false;
	return true;
}

static ssize_t i2c_read(struct bus *bus, uint8_t *bytes, size_t size, uint64_t timeout,
			struct edip_error *error)
{
	struct i2c *i2c = (struct i2c *)bus;
	size_t step = bus->settings->i2c_byte_reads ? 1 : MESSAGE_SIZE;

	(void)timeout;
	for (size_t done = 0; done < size; done += step) {
		/* Far too short to sleep for. */
		while (edip_clock_now() <= i2c->quiet_since + READ_PAUSE_MICROSECONDS)
			continue;
		if (!transfer(i2c, I2C_M_RD, bytes + done, EDIP_MIN(size - done, step), error))
			return -1;
	}
	return (ssize_t)size;
}

static bool check_adapter(const struct i2c *i2c, struct edip_error *error)
{
	const struct bus_settings *settings = i2c->bus.settings;
	unsigned long functions = 0;

	if (ioctl(i2c->fd, I2C_FUNCS, &functions) < 0)
		return device_fail_kind(settings, error);
	if (!(functions & I2C_FUNC_I2C))
		return edip_fail(
			error, EDIP_ERROR_OFFLINE,
			"%s speaks only SMBus, and the display needs plain I2C; use another "
			"bus",
			settings->device);
	/*
	 * I2C_RDWR itself would write to a chip that a driver owns. A real-time clock may sit here.
	 */
	if (ioctl(i2c->fd, I2C_SLAVE, (unsigned long)settings->i2c_address) < 0)
		return edip_fail(error, EDIP_ERROR_OFFLINE,
				 "address 0x%02x on %s %s; choose another with the display's "
				 "address pins, and set i2c-address to it",
				 settings->i2c_address, settings->device,
				 errno == EBUSY ? "belongs to a kernel driver" : "is refused");
	return true;
}

/* Other chips share the bus, so the lock covers one byte of the node: the address. */
static bool lock_address(const struct i2c *i2c, struct edip_error *error)
{
	const struct bus_settings *settings = i2c->bus.settings;
	struct flock lock = { .l_type = F_WRLCK, .l_start = settings->i2c_address, .l_len = 1 };

	if (fcntl(i2c->fd, F_OFD_SETLK, &lock) == 0 || errno != EAGAIN)
		return true;
	return edip_fail(error, EDIP_ERROR_OFFLINE,
			 "address 0x%02x on %s is in use by another edipd; stop that first",
			 settings->i2c_address, settings->device);
}

static void i2c_close(struct bus *bus)
{
	device_close(&((struct i2c *)bus)->fd);
}

static bool i2c_open(struct bus *bus, struct edip_error *error)
{
	struct i2c *i2c = (struct i2c *)bus;

	i2c->answered = false;
	i2c->fd = device_open(bus->settings, error);
	if (i2c->fd >= 0 && !(check_adapter(i2c, error) && lock_address(i2c, error)))
		i2c_close(bus);
	return i2c->fd >= 0;
}

static void i2c_explain_silence(struct bus *bus, struct edip_error *error)
{
	edip_error_set(
		error, EDIP_ERROR_OFFLINE,
		"address 0x%02x on %s answers, but not as a display does; set i2c-byte-reads, "
		"and on a Raspberry Pi, which garbles stretched clocks, slow the clock "
		"(dtparam=i2c_arm_baudrate=20000) or use dtoverlay=i2c-gpio",
		bus->settings->i2c_address, bus->settings->device);
}

static void i2c_free(struct bus *bus)
{
	i2c_close(bus);
	free(bus);
}

struct bus *i2c_bus_new(const struct bus_settings *settings)
{
	static const struct bus_operations operations = {
		.open = i2c_open,
		.close = i2c_close,
		.write = i2c_write,
		.read = i2c_read,
		.explain_silence = i2c_explain_silence,
		.free = i2c_free,
	};
	struct i2c *i2c = edip_allocate(1, sizeof(*i2c));

	i2c->bus = (struct bus){ .operations = &operations,
				 .settings = settings,
				 .clocked = true,
				 .byte_time = device_clock_time(CLOCKS_PER_BYTE, ASSUMED_HERTZ) };
	i2c->fd = -1;
	return &i2c->bus;
}
