/* The serial bus on a pty, and the errors of all three buses. */
#include <linux/serial.h>
#include <poll.h>
#include <pty.h>
#include <signal.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon/bus/bus.h"
#include "daemon/bus/gpio.h"
#include "lib/base/clock.h"
#include "tests/unit/support.h"

#define PATIENCE (20 * EDIP_SECOND)
#define BYTES(literal) (const uint8_t *)(literal), sizeof(literal) - 1

/* Its sum is 06. */
#define PACKET "\x11\x01\xf4\x06"

struct port {
	int master, slave;
	struct bus_settings settings;
	struct bus *bus;
	struct edip_error error;
};

/* What a real UART has and a pty lacks. */
static struct {
	bool present;
	struct serial_rs485 rs485;
} uart;

int ioctl(int fd, unsigned long request, ...)
{
	va_list arguments;
	void *argument;

	va_start(arguments, request);
	argument = va_arg(arguments, void *);
	va_end(arguments);
	if (uart.present && request == TIOCGRS485)
		*(struct serial_rs485 *)argument = uart.rs485;
	else if (uart.present && request == TIOCSRS485)
		uart.rs485 = *(struct serial_rs485 *)argument;
	else
		return (int)syscall(SYS_ioctl, fd, request, argument);
	return 0;
}

static int make_port(void **state)
{
	struct port *port = *state = edip_allocate(1, sizeof(*port));

	assert_int_equal(openpty(&port->master, &port->slave, NULL, NULL, NULL), 0);
	port->settings.kind = BUS_SERIAL;
	port->settings.device = edip_duplicate(ttyname(port->slave));
	port->bus = bus_new(&port->settings);
	assert_true(port->bus->operations->open(port->bus, &port->error));
	return 0;
}

static int free_port(void **state)
{
	struct port *port = *state;

	port->bus->operations->free(port->bus);
	edip_close_indirect(&port->master);
	close(port->slave);
	free(port->settings.device);
	free(port);
	return 0;
}

static bool host_writes(struct port *port, const uint8_t *bytes, size_t size)
{
	return port->bus->operations->write(port->bus, bytes, size, &port->error);
}

static ssize_t host_reads(struct port *port, uint8_t *bytes, size_t size, uint64_t timeout)
{
	return port->bus->operations->read(port->bus, bytes, size, timeout, &port->error);
}

/* Returns once the bytes can be read. */
static void display_writes(struct port *port, const uint8_t *bytes, size_t size)
{
	assert_int_equal(write(port->master, bytes, size), size);
	assert_int_equal(poll(&(struct pollfd){ port->slave, POLLIN }, 1, -1), 1);
}

static void expect_exactly(struct port *port, const uint8_t *bytes, size_t size)
{
	uint8_t byte;

	for (size_t i = 0; i < size; i++) {
		assert_int_equal(host_reads(port, &byte, 1, PATIENCE), 1);
		assert_int_equal(byte, bytes[i]);
	}
	assert_int_equal(host_reads(port, &byte, 1, 0), 0);
	assert_int_equal(host_reads(port, &byte, 1, EDIP_MILLISECOND), 0);
}

static const char *silence(struct port *port)
{
	port->bus->operations->explain_silence(port->bus, &port->error);
	return port->error.message;
}

static void every_byte_passes_unchanged(void **state)
{
	struct port *port = *state;
	uint8_t all[256], received[256];

	for (size_t i = 0; i < sizeof(all); i++)
		all[i] = (uint8_t)i;
	display_writes(port, all, sizeof(all));
	expect_exactly(port, all, sizeof(all));

	assert_true(host_writes(port, all, sizeof(all)));
	for (size_t i = 0; i < sizeof(all); i++)
		assert_int_equal(read(port->master, &received[i], 1), 1);
	assert_memory_equal(received, all, sizeof(all));
}

static void every_rate_is_set_and_drops_old_input(void **state)
{
	static const speed_t speeds[BUS_BAUD_COUNT] = { B115200, B9600, B230400, B57600, B38400,
							B19200,	 B4800, B2400,	 B1200 };
	struct port *port = *state;
	struct termios mode;

	for (int i = 0; i < BUS_BAUD_COUNT; i++) {
		display_writes(port, BYTES("junk"));
		assert_true(port->bus->operations->set_baud(port->bus, bus_baud_rates[i], NULL));
		assert_int_equal(tcgetattr(port->slave, &mode), 0);
		assert_int_equal(cfgetospeed(&mode), speeds[i]);
		assert_int_equal(port->bus->byte_time, 10000000000 / bus_baud_rates[i]);
		expect_exactly(port, BYTES(""));
	}
	assert_false(port->bus->operations->set_baud(port->bus, 300, &port->error));
	assert_contains(port->error.message, "300 baud");
}

static void a_hang_up_means_gone(void **state)
{
	struct port *port = *state;
	uint8_t byte;

	close(port->master);
	port->master = -1;
	assert_int_equal(host_reads(port, &byte, 1, PATIENCE), -1);
	assert_contains(port->error.message, "is gone");
	assert_int_equal(host_reads(port, &byte, 1, 0), -1);
	assert_false(host_writes(port, BYTES(PACKET)));
	assert_int_equal(port->error.code, EDIP_ERROR_OFFLINE);
}

static void the_holder_is_named_and_its_death_frees_the_port(void **state)
{
	struct port *port = *state;
	EDIP_AUTO_FREE char *process = NULL;
	int exclusive = 0;
	uint8_t ready;
	pid_t child;

	port->bus->operations->close(port->bus);
	child = fork();
	if (child == 0) {
		if (!port->bus->operations->open(port->bus, NULL) || !host_writes(port, BYTES("!")))
			_exit(EXIT_FAILURE);
		sleep(PATIENCE / EDIP_SECOND);
		_exit(EXIT_SUCCESS);
	}
	assert_int_equal(read(port->master, &ready, 1), 1);
	assert_false(port->bus->operations->open(port->bus, &port->error));
	process = edip_format("(process %d); stop that", child);
	assert_contains(port->error.message, process);

	kill(child, SIGKILL);
	waitpid(child, NULL, 0);
	/* Root could open it even so. */
	ioctl(port->slave, TIOCGEXCL, &exclusive);
	assert_false(exclusive);
	assert_true(port->bus->operations->open(port->bus, &port->error));
}

/* The echo has to be there before the write, since nothing else runs during it. */
static void write_with_echo(struct port *port, const uint8_t *heard, size_t size)
{
	port->settings.rs485_echo = true;
	display_writes(port, heard, size);
	assert_true(host_writes(port, BYTES(PACKET)));
}

static void an_echo_is_never_taken_for_an_acknowledgement(void **state)
{
	struct port *port = *state;

	write_with_echo(port, BYTES(PACKET "\x15"));
	expect_exactly(port, BYTES("\x15"));
	write_with_echo(port, BYTES("?" PACKET "\x15"));
	expect_exactly(port, BYTES("?\x15"));
	write_with_echo(port, BYTES("\x11\x01?\xf4\x06"));
	expect_exactly(port, BYTES(""));
	write_with_echo(port, BYTES("\x11\xf4\x06"));
	expect_exactly(port, BYTES(""));
}

static void silence_is_explained(void **state)
{
	struct port *port = *state;

	assert_true(host_writes(port, BYTES(PACKET)));
	assert_contains(silence(port), "TxD and RxD");
	display_writes(port, BYTES(PACKET));
	expect_exactly(port, BYTES(PACKET));
	assert_contains(silence(port), "set rs485-echo");
	write_with_echo(port, BYTES("\x06"));
	assert_contains(silence(port), "does not hear its own bytes");
}

static void a_port_without_direction_control_is_refused(void **state)
{
	struct port *port = *state;

	port->bus->operations->close(port->bus);
	port->settings.rs485 = true;
	assert_false(port->bus->operations->open(port->bus, &port->error));
	assert_contains(port->error.message, "remove the option rs485");
}

static void direction_control_keeps_what_the_board_set(void **state)
{
	struct port *port = *state;

	uart.present = port->settings.rs485 = true;
	port->bus->operations->close(port->bus);
	assert_true(port->bus->operations->open(port->bus, NULL));
	assert_int_equal(uart.rs485.flags, SER_RS485_ENABLED | SER_RS485_RTS_ON_SEND);

	uart.rs485 = (struct serial_rs485){ SER_RS485_RTS_AFTER_SEND, .delay_rts_after_send = 2 };
	port->settings.rs485_echo = true;
	port->bus->operations->close(port->bus);
	assert_true(port->bus->operations->open(port->bus, NULL));
	assert_int_equal(uart.rs485.flags,
			 SER_RS485_ENABLED | SER_RS485_RTS_AFTER_SEND | SER_RS485_RX_DURING_TX);
	assert_int_equal(uart.rs485.delay_rts_after_send, 2);
	uart.present = false;
}

static void expect_refusal(enum bus_kind kind, const char *device, const char *part)
{
	struct bus_settings settings = { .kind = kind, .device = (char *)device };
	struct bus *bus = bus_new(&settings);
	struct edip_error error;

	assert_false(bus->operations->open(bus, &error));
	assert_contains(error.message, device);
	assert_contains(error.message, part);
	bus->operations->free(bus);
}

static void a_wrong_device_is_explained(void **state)
{
	char file[] = "/tmp/edipd-test-XXXXXX";
	struct edip_error error;

	(void)state;
	close(mkstemp(file));
	expect_refusal(BUS_SERIAL, file, "is not a serial port");
	expect_refusal(BUS_SPI, file, "is not an SPI device");
	expect_refusal(BUS_I2C, file, "is not an I2C bus");
	unlink(file);
	expect_refusal(BUS_SERIAL, file, "enable_uart=1");
	expect_refusal(BUS_SPI, file, "dtparam=spi=on");
	expect_refusal(BUS_I2C, file, "dtparam=i2c_arm=on");
	assert_null(gpio_open("/nowhere/gpiochip0:17", GPIO_WATCH, &error));
	assert_contains(error.message, "/nowhere/gpiochip0:17: no such chip");
}

int main(void)
{
#define ON_PORT(test) cmocka_unit_test_setup_teardown(test, make_port, free_port)
	const struct CMUnitTest tests[] = {
		ON_PORT(every_byte_passes_unchanged),
		ON_PORT(every_rate_is_set_and_drops_old_input),
		ON_PORT(a_hang_up_means_gone),
		ON_PORT(the_holder_is_named_and_its_death_frees_the_port),
		ON_PORT(an_echo_is_never_taken_for_an_acknowledgement),
		ON_PORT(silence_is_explained),
		ON_PORT(a_port_without_direction_control_is_refused),
		ON_PORT(direction_control_keeps_what_the_board_set),
		cmocka_unit_test(a_wrong_device_is_explained),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
