/** How the heap is shared out, and how much of it an object holds. */
package dev.subspan.service.memory;
