package io.volstream.model.pricing;

/**
 * A holding of an instrument.
 *
 * @param id the holder's name for it
 * @param book the book that it belongs to, which may be empty
 * @param instrument the terms of one unit
 * @param quantity how many lots are held, negative if sold
 * @param multiplier the units in a lot, such as 1,000 barrels; 1 if the quantity counts units
 */
public record Position(String id, String book, Instrument instrument, double quantity, double multiplier) {
    public Position {
        if (!(multiplier > 0) || !Double.isFinite(quantity * multiplier)) {
            throw new IllegalArgumentException(
                    "the quantity must be a finite number, and the multiplier a positive one");
        }
    }

    /** Returns so many units of an instrument, in no book. */
    public static Position of(String id, Instrument instrument, double quantity) {
        return new Position(id, "", instrument, quantity, 1);
    }

    /** Returns a trade as a position, in no book. */
    public static Position of(Trade trade) {
        return of(trade.id(), trade.instrument(), trade.quantity());
    }

    /** Returns how many units are held: the quantity times the multiplier. */
    public double units() {
        return quantity * multiplier;
    }

    /** Returns this position in another book. */
    public Position withBook(String book) {
        return new Position(id, book, instrument, quantity, multiplier);
    }

    /** Returns this position with other terms. */
    public Position withInstrument(Instrument instrument) {
        return new Position(id, book, instrument, quantity, multiplier);
    }

    /** Returns this position with another size of lot. */
    public Position withMultiplier(double multiplier) {
        return new Position(id, book, instrument, quantity, multiplier);
    }
}
