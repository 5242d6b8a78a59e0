/*
 * Installed as bin/jolsrd and bin/olsrctl, this hosts the JVM in its own process. Init scripts find
 * a daemon by its executable, and with a script in that place they would find only "java".
 * bin/launch.sh does the same for a checkout.
 */
#include <errno.h>
#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <unistd.h>

#include "jvm.h"
#include "support.h"

static void add_options_of(const char *root, const char *name)
{
	char *path = format("%s/bin/%s.options", root, name);
	FILE *file = fopen(path, "re");
	char *line = NULL;
	size_t size = 0;

	if (!file)
		fail("cannot read %s: %s", path, strerror(errno));
	while (getline(&line, &size, file) >= 0) {
		line[strcspn(line, "\r\n")] = '\0';
		if (*line && *line != '#')
			jvm_option(format("%s", line));
	}
	free(line);
	fclose(file);
}

static void add_users_options(void)
{
	char *words = format("%s", getenv("JOLSRD_JAVA_OPTS") ?: "");

	for (char *word = strtok(words, " \t\n"); word; word = strtok(NULL, " \t\n"))
		jvm_option(word);
}

/* With its links unresolved: a restart runs whatever is there by then, under the same name. */
static const char *path_as_called(void)
{
	const char *path = (const char *)getauxval(AT_EXECFN);
	char *folder;

	if (*path == '/')
		return path;
	folder = getcwd(NULL, 0);
	if (!folder)
		fail("cannot find the current folder: %s", strerror(errno));
	return format("%s/%s", folder, path);
}

static void prepare_daemon(const char *root)
{
	/* The JVM would take SIGUSR2 for itself, and crash on one from outside. */
	setenv("_JAVA_SR_SIGNUM", "50", 1);
#ifdef M_ARENA_MAX
	if (!getenv("MALLOC_ARENA_MAX"))
		mallopt(M_ARENA_MAX, 1);
#endif
	jvm_option(format("-Djolsrd.launcher=%s", path_as_called()));
	jvm_option(format("-Djolsrd.hook=%s/bin/jolsrd-hook", root));
}

int main(int count, char **arguments)
{
	char *self = realpath("/proc/self/exe", NULL);
	char *root, *archive;
	const char *module;
	bool is_daemon;

	if (count < 1 || !self)
		fail("cannot find its own file; is /proc mounted?");
	root = above(self, 2);
	is_daemon = strcmp(strrchr(self, '/'), "/olsrctl") != 0;
	module = is_daemon ? "daemon" : "olsrctl";

	add_options_of(root, "common");
	add_options_of(root, module);
	jvm_option(format("-Djava.class.path=%s/java/%s.jar", root, module));
	jvm_option(format("-Djffi.boot.library.path=%s/java/jni", root));
	archive = format("%s/java/%s.jsa", root, module);
	if (exists(archive))
		jvm_option(format("-XX:SharedArchiveFile=%s", archive));
	if (is_daemon)
		prepare_daemon(root);
	add_users_options();
	jvm_run(root, is_daemon ? "org/jolsrd/daemon/Main" : "org/jolsrd/ctl/Olsrctl", arguments + 1);
}
