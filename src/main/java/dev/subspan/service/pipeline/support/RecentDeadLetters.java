package dev.subspan.service.pipeline.support;

import dev.subspan.service.api.DeadLetter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The latest few dead letters. Any thread may use it. */
public final class RecentDeadLetters {

    private static final int KEPT = 50;

    private final Deque<DeadLetter> letters = new ArrayDeque<>();

    public synchronized void add(DeadLetter letter) {
        if (letters.size() == KEPT) {
            letters.removeLast();
        }
        letters.addFirst(letter);
    }

    public synchronized List<DeadLetter> newestFirst() {
        return List.copyOf(letters);
    }
}
