/* Seeded damage to the packets on a wire. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* The chances, 0..1, that a packet suffers each. It suffers at most one. */
struct sim_damage {
	double lost, changed, extra; /* one byte of it */
};

struct sim_faults {
	uint64_t seed;
	struct sim_damage to_display;
	struct sim_damage to_host; /* an ACK and the packet behind it count as one */
	double lost_ack;	   /* the display took the packet, and its ACK vanishes */
	double refusal;		   /* a good data packet gets a NAK and is not taken */
	/*
	 * Allows damage that no receiver can see: a wrong packet whose sum is right by chance, and
	 * noise that reads as ACK or NAK. Without it, the display refuses such a packet, and such
	 * damage to an answer is drawn again.
	 */
	bool undetectable;
};

/* One packet in 1 / `rate` is hit, in each direction, by an even mix of all kinds. */
struct sim_faults sim_faults_mixed(uint64_t seed, double rate);
