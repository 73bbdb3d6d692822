package dev.subspan.service.edits;

/** An interval of a stored segment, before any edit: from its start until just before its end. */
public record Written(int cluster, long position, long start, long end) {}
