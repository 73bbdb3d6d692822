/** What each stream did, read back from Kafka by every instance, off the pipelines' threads. */
package dev.subspan.service.history;
