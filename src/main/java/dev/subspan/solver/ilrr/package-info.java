/** Low-rank representation of samples with missing values. */
package dev.subspan.solver.ilrr;
