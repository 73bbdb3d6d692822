/** Subspace clustering of a whole matrix. {@link dev.subspan.solver.Solver} is the way in; the sub-packages hold the methods, and may change between releases. */
package dev.subspan.solver;
