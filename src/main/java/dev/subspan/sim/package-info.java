/** Seeded sources of made-up readings, for the demo and for tests. */
package dev.subspan.sim;
