package org.jolsrd.daemon.status;

/** A change, for olsrctl's monitor. */
public record Event(String kind, String subject, String change, String reason) {}
