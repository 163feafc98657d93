package io.volstream.model.calendar;

/** What a product's own prices show of its weekends. The names are stored. */
public enum Weekends {
    /** No weekend has been seen. */
    UNSEEN,
    /** The last weekend passed without trading. */
    CLOSED,
    /** It is taken to close, and one price has changed this weekend, as a late settlement or a correction would. */
    STRAY,
    /** It trades at weekends, whatever its calendar says. */
    OPEN
}
