/*
 * A kernel module for the test VM only: an SPI controller, an I2C adapter and a GPIO chip, which
 * hand all their work to the board.
 */
#include <linux/gpio/driver.h>
#include <linux/i2c.h>
#include <linux/irq.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/poll.h>
#include <linux/spi/spi.h>

#include "relay.h"

#define LINES 28

static DEFINE_MUTEX(turn);
static DECLARE_WAIT_QUEUE_HEAD(asked);
static DECLARE_COMPLETION(answered);
static struct relay_message current_message;
static bool unread;

static unsigned long low_lines;
static int first_interrupt;

static int ask_board(struct relay_message *message)
{
	int result = -EINTR;

	mutex_lock(&turn);
	reinit_completion(&answered);
	current_message = *message;
	smp_store_release(&unread, true);
	wake_up(&asked);
	if (wait_for_completion_killable(&answered) == 0) {
		*message = current_message;
		result = -(int)message->failure;
	}
	unread = false;
	mutex_unlock(&turn);
	return result;
}

static __poll_t relay_poll(struct file *file, poll_table *table)
{
	poll_wait(file, &asked, table);
	return smp_load_acquire(&unread) ? EPOLLIN : 0;
}

static ssize_t relay_read(struct file *file, char __user *to, size_t size, loff_t *position)
{
	if (size != sizeof(current_message) || !xchg(&unread, false))
		return -EAGAIN;
	return copy_to_user(to, &current_message, size) ? -EFAULT : size;
}

static ssize_t relay_write(struct file *file, const char __user *from, size_t size,
			   loff_t *position)
{
	struct relay_message message;

	if (size != sizeof(message) || copy_from_user(&message, from, size) ||
	    message.line >= LINES)
		return -EINVAL;
	if (message.kind == RELAY_LINE_FELL) {
		set_bit(message.line, &low_lines);
		generic_handle_irq_safe(first_interrupt + message.line);
	} else if (message.kind == RELAY_LINE_ROSE) {
		clear_bit(message.line, &low_lines);
	} else {
		current_message = message;
		complete(&answered);
	}
	return size;
}

static int spi_transfer_one(struct spi_controller *controller, struct spi_device *device,
			    struct spi_transfer *transfer)
{
	struct relay_message message = {
		.kind = RELAY_SPI,
		.mode = device->mode & SPI_MODE_X_MASK,
		.hertz = transfer->speed_hz,
		.delay = transfer->delay.value,
		.release = !transfer->cs_change == spi_transfer_is_last(controller, transfer),
		.size = transfer->len,
	};
	int result;

	if (transfer->len > sizeof(message.bytes) || !transfer->tx_buf || !transfer->rx_buf)
		return -EINVAL;
	memcpy(message.bytes, transfer->tx_buf, transfer->len);
	result = ask_board(&message);
	memcpy(transfer->rx_buf, message.bytes, transfer->len);
	return result;
}

static int i2c_transfer_one(struct i2c_adapter *adapter, struct i2c_msg *transfer, int count)
{
	struct relay_message message = { .kind = RELAY_I2C,
					 .address = transfer->addr,
					 .reading = transfer->flags & I2C_M_RD,
					 .size = transfer->len };
	int result;

	if (count != 1 || transfer->len > sizeof(message.bytes))
		return -EOPNOTSUPP;
	memcpy(message.bytes, transfer->buf, transfer->len);
	result = ask_board(&message);
	memcpy(transfer->buf, message.bytes, transfer->len);
	return result ? result : 1;
}

static u32 i2c_functions(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C;
}

/* Like a Raspberry Pi's, the chip has no open drain, which gpiolib makes by changing direction. */
static int line_input(struct gpio_chip *chip, unsigned line)
{
	return ask_board(&(struct relay_message){ .kind = RELAY_RELEASE, .line = line });
}

static int line_output(struct gpio_chip *chip, unsigned line, int high)
{
	return ask_board(&(struct relay_message){ .kind = high ? RELAY_DRIVE_HIGH : RELAY_DRIVE_LOW,
						  .line = line });
}

static void line_set(struct gpio_chip *chip, unsigned line, int high)
{
	line_output(chip, line, high);
}

static int line_get(struct gpio_chip *chip, unsigned line)
{
	return !test_bit(line, &low_lines);
}

static int line_interrupt(struct gpio_chip *chip, unsigned line)
{
	return first_interrupt + line;
}

static int add_spi(struct device *parent)
{
	/* spidev binds only to the names of chips that it knows. */
	struct spi_board_info display = { .modalias = "dh2228fv", .max_speed_hz = 125000000 };
	struct spi_controller *controller = __spi_alloc_controller(parent, 0, false);

	if (!controller)
		return -ENOMEM;
	controller->bus_num = 0;
	controller->num_chipselect = 1;
	controller->mode_bits = SPI_CPOL | SPI_CPHA; /* no SPI_LSB_FIRST, as on a Raspberry Pi */
	controller->transfer_one = spi_transfer_one;
	return spi_register_controller(controller)
		       ?: spi_new_device(controller, &display) ? 0
							       : -ENODEV;
}

static int add_i2c(struct device *parent)
{
	static const struct i2c_algorithm algorithm = { .master_xfer = i2c_transfer_one,
							.functionality = i2c_functions };
	static struct i2c_adapter adapter = { .algo = &algorithm, .name = "relay", .nr = 1 };

	adapter.dev.parent = parent;
	return i2c_add_numbered_adapter(&adapter);
}

static int add_gpio(struct device *parent)
{
	static const char *names[LINES];
	static struct gpio_chip chip = { .label = "relay",
					 .base = -1,
					 .ngpio = LINES,
					 .names = names,
					 .can_sleep = true,
					 .direction_input = line_input,
					 .direction_output = line_output,
					 .get = line_get,
					 .set = line_set,
					 .to_irq = line_interrupt };

	first_interrupt = irq_alloc_descs(-1, 0, LINES, NUMA_NO_NODE);
	if (first_interrupt < 0)
		return first_interrupt;
	for (int line = 0; line < LINES; line++) {
		names[line] = kasprintf(GFP_KERNEL, "GPIO%d", line);
		irq_set_chip_and_handler(first_interrupt + line, &dummy_irq_chip,
					 handle_simple_irq);
		irq_clear_status_flags(first_interrupt + line, IRQ_NOREQUEST);
	}
	chip.parent = parent;
	return gpiochip_add_data(&chip, NULL);
}

/* It cannot be unloaded: the VM is thrown away. */
static int __init relay_start(void)
{
	static const struct file_operations operations = {
		.owner = THIS_MODULE, .poll = relay_poll, .read = relay_read, .write = relay_write
	};
	static struct miscdevice node = { .minor = MISC_DYNAMIC_MINOR,
					  .name = "edip-relay",
					  .fops = &operations };
	struct platform_device *board = platform_device_register_simple("relay", -1, NULL, 0);

	if (IS_ERR(board))
		return PTR_ERR(board);
	return misc_register(&node) ?: add_spi(&board->dev) ?: add_i2c(&board->dev) ?: add_gpio(&board->dev);
}

module_init(relay_start);
MODULE_DESCRIPTION("SPI, I2C and GPIO for edipd's test VM");
MODULE_LICENSE("Dual MIT/GPL");
