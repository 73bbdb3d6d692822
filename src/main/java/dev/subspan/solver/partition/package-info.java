/** Partitions of samples, and how to judge one without labels. */
package dev.subspan.solver.partition;
