/** Partitions of points that come in time order, where each change of cluster has a cost. */
package dev.subspan.solver.sequence;
