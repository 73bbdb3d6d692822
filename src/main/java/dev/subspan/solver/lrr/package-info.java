/** Low-rank representation. */
package dev.subspan.solver.lrr;
