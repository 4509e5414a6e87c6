dnl Where the units and rules are installed. systemd and udev also look below /usr/local/lib.

dnl EDIP_DIRECTORY(NAME, WHAT, DEFAULT)
AC_DEFUN([EDIP_DIRECTORY], [
	AC_ARG_WITH([$1], [AS_HELP_STRING([--with-$1=DIR], [where to install $2 @<:@PREFIX/$3@:>@])],
		[], [with_$1=yes])
	AS_CASE([$with_$1],
		[yes], [with_$1='${prefix}/$3'],
		[no], [with_$1=])
	AC_SUBST([$1], [$with_$1])])

EDIP_DIRECTORY([systemdsystemunitdir], [the systemd units], [lib/systemd/system])
EDIP_DIRECTORY([sysusersdir], [the sysusers file], [lib/sysusers.d])
EDIP_DIRECTORY([udevrulesdir], [the udev rules], [lib/udev/rules.d])
