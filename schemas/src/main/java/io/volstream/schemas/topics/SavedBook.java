package io.volstream.schemas.topics;

import java.util.Map;

/**
 * The book's half of a savepoint, on its way to the calibrator, which adds the other.
 *
 * @param entry what the history index is to say
 * @param book the book's entries
 */
public record SavedBook(HistoryEntry.Saved entry, Map<String, byte[]> book) {}
