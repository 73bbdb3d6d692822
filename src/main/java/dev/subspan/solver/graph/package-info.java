/** From a representation to labels: affinities, spectral clustering and k-means. */
package dev.subspan.solver.graph;
