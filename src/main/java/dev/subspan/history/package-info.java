/** Time accounting for files and live streams alike: samples' times to intervals, and intervals to usage and cycles. */
package dev.subspan.history;
