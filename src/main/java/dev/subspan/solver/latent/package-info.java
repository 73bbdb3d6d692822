/** Robust PCA, and the latent-space representation that is built on it. */
package dev.subspan.solver.latent;
