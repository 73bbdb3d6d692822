/** Clocks and counters, told from sensors by how they behave. */
package dev.subspan.codec.counter;
