/** Readings that come one tag at a time, joined into whole samples. */
package dev.subspan.codec.instant;
