/** Full solves, off the pipelines' threads. */
package dev.subspan.service.solve;
