#include "support.h"

#include <errno.h>
#include <libgen.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

void fail(const char *pattern, ...)
{
	va_list arguments;

	fprintf(stderr, "%s: ", program_invocation_short_name);
	va_start(arguments, pattern);
	vfprintf(stderr, pattern, arguments);
	va_end(arguments);
	fputc('\n', stderr);
	_exit(1);
}

char *format(const char *pattern, ...)
{
	va_list arguments;
	char *text;

	va_start(arguments, pattern);
	if (vasprintf(&text, pattern, arguments) < 0)
		fail("out of memory");
	va_end(arguments);
	return text;
}

bool exists(const char *path)
{
	return access(path, F_OK) == 0;
}

char *above(const char *path, int levels)
{
	char *folder = format("%s", path);

	while (levels-- > 0)
		folder = dirname(folder);
	return folder;
}
