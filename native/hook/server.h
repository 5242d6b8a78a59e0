/* The Unix socket: one client at a time, of our own user. Nothing here blocks. */
#pragma once

#include "types.h"

struct server {
	int listener, client;
	unsigned ended; /* How many connections have. */
	size_t filled;
	char input[MAX_LINE_BYTES];
};

/* Returns 0 or a negative errno. */
int server_open(struct server *server, const char *path);

/* A new client takes the place of the old one, and is greeted. */
void server_accept(struct server *server);

void server_read(struct server *server, void (*on_line)(char *line, void *context), void *context);

/* A client that has stopped reading is dropped. */
void server_send(struct server *server, const char *text, size_t length);
