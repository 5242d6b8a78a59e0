#include "server.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

static const char GREETING[] = "hook 1\n";

int server_open(struct server *server, const char *path)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	struct stat old;

	*server = (struct server){ .client = -1 };
	if (strlen(path) >= sizeof(address.sun_path))
		return -ENAMETOOLONG;
	strcpy(address.sun_path, path);
	if (lstat(path, &old) == 0 && S_ISSOCK(old.st_mode))
		unlink(path);
	server->listener = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	if (server->listener < 0)
		return -errno;
	mode_t mask = umask(0177);
	int bound = bind(server->listener, (struct sockaddr *)&address, sizeof(address));

	umask(mask);
	return bound < 0 || listen(server->listener, 4) < 0 ? -errno : 0;
}

static void drop_client(struct server *server)
{
	if (server->client >= 0) {
		close(server->client);
		server->ended++;
	}
	server->client = -1;
	server->filled = 0;
}

void server_accept(struct server *server)
{
	int fd = accept4(server->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct ucred peer;
	socklen_t length = sizeof(peer);

	if (fd < 0)
		return;
	if (getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &length) < 0 ||
	    (peer.uid != 0 && peer.uid != geteuid())) {
		close(fd);
		return;
	}
	drop_client(server);
	server->client = fd;
	server_send(server, GREETING, strlen(GREETING));
}

void server_read(struct server *server, void (*on_line)(char *line, void *context), void *context)
{
	ssize_t count = read(server->client, server->input + server->filled,
			     sizeof(server->input) - server->filled);
	char *line = server->input, *newline;

	if (count <= 0) {
		if (count == 0 || errno != EAGAIN)
			drop_client(server);
		return;
	}
	char *end = server->input + server->filled + count;

	for (; (newline = memchr(line, '\n', (size_t)(end - line))); line = newline + 1) {
		*newline = '\0';
		on_line(line, context);
	}
	server->filled = (size_t)(end - line);
	memmove(server->input, line, server->filled);
	if (server->filled == sizeof(server->input))
		drop_client(server);
}

void server_send(struct server *server, const char *text, size_t length)
{
	if (server->client >= 0 &&
	    send(server->client, text, length, MSG_NOSIGNAL) != (ssize_t)length)
		drop_client(server);
}
