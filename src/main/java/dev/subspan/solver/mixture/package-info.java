/** Clusters as heavy-tailed distributions, judged by how well they code samples that they were not fitted to. */
package dev.subspan.solver.mixture;
