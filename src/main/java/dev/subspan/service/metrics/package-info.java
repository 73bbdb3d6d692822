/** The service's metrics. No label holds a stream's name, so the number of series is bounded. */
package dev.subspan.service.metrics;
