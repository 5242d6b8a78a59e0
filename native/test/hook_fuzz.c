/* libFuzzer's target: the input is read as orders, as the module's file and as a frame. */
#include <stdlib.h>
#include <string.h>

#include "frame.h"
#include "stations.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static struct module_row rows[MAX_STATIONS];
	static struct stations all;
	static char printed[MAX_LINE_BYTES];
	const struct radio radio = { .is_mesh = size % 2 };
	char *text = strndup((const char *)data, size), *rest;
	FILE *in = fmemopen(text, strlen(text) + 1, "r");
	FILE *out = fmemopen(printed, sizeof(printed), "w");
	int count = module_read(in, "phy0", rows);
	uint8_t frame[MAX_FRAME_BYTES];
	uint32_t kbps, seqno;
	struct order order;

	for (int i = 0; i < count; i++) {
		struct station *s = stations_update(&all, &(struct reading){ .mac = rows[i].mac }, &rows[i]);

		if (s)
			station_print(s, &radio, out);
	}
	stations_sweep(&all, out);
	fclose(in);
	fclose(out);
	for (char *line = strtok_r(text, "\n", &rest); line; line = strtok_r(NULL, "\n", &rest))
		if (order_parse(line, &order) == ORDER_PROBE)
			frame_build(frame, &radio, &order, 0);
	frame_parse(data, size, &kbps, &seqno);
	free(text);
	return 0;
}
