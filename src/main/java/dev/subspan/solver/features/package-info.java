/** Views of the samples that suit one kind of data: edges of images, and telling genes. */
package dev.subspan.solver.features;
