edipd(8)

# NAME

edipd - serve ELECTRONIC ASSEMBLY eDIP touch displays on a Unix socket

# SYNOPSIS

*edipd* [*--config* _file_] [*--*_key_ _value_]...

*edipd* *--serial*|*--i2c*|*--spi* _device_ [*--*_key_ _value_]...

*edipd* *--check-config* | *--probe* _device_

# DESCRIPTION

edipd owns the link to each display, runs its packet protocol so that every
command runs once and every touch arrives once, and offers a JSON-line API, which
*edipctl*(1) and libedip use. It keeps screens and macro projects, and restores
them after a reset.

It stays in the foreground and needs no root. It starts without a display and
reconnects by itself; *edipctl doctor* says what is wrong meanwhile.

It has been tested against a simulator only, not with a physical display.

# OPTIONS

*--config* _file_
	Read this file instead of /etc/edipd.conf.

*--check-config*
	Check the file and the flags, open no device, and stop.

*--probe* _device_
	Find the baud rate, SPI mode or I2C address of a display on this one
	device, and print its config section.

*--*_key_ _value_
	Any key of *edipd.conf*(5), overriding the file. With a device flag the
	flags describe the display _main_ and no file is needed; otherwise they
	apply to all displays. Write a "no" as *--flash-writes=no*.

# SIGNALS

On SIGTERM, SIGINT and SIGHUP it finishes the request in hand, answers those
that wait as _offline_, saves what it keeps, and exits.

# FILES

/run/edipd/edipd.sock
	The socket, unless *EDIP_SOCKET* names another. Whoever can open it can
	switch the display's outputs; the systemd unit gives it to group _edip_.

/var/lib/edipd
	Kept screens and hosted macro projects.

# EXIT STATUS

0 after a signal, 1 on a failure, 2 on wrong usage, 78 if it cannot start because
of its configuration.

# SEE ALSO

*edipd.conf*(5), *edipctl*(1), *edipsim*(1), and the manual in
/usr/share/doc/edipd.
