/* The medium's physics: what an attempt costs, and how likely it is to arrive. */
#pragma once

#include "rate.h"

/* The tables give the delivery of 1500 bytes by SNR: for the legacy rates, and for MCS 0 to 9. */
bool air_read_tables(const char *legacy_path, const char *mcs_path);

double air_mbps(const struct rate *rate);

/* The SNR is that of a 20 MHz channel, as a receiver reports it. */
double air_delivery(const struct rate *rate, int bytes, double snr_db);

/* hwsim sends single frames. With block_ack, one is charged only its share of a full aggregate. */
double air_attempt_us(const struct rate *rate, int bytes, int retry, bool at_5_ghz, bool block_ack);
