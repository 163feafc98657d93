package io.volstream.publisher.http;

import io.volstream.model.pricing.Instrument;
import java.time.Instant;
import java.time.LocalDate;

/** Says what the dates in a request mean for one family's product. */
public interface SettlementCalendar {
    /** Returns when a contract, or any if its name is empty, settles on a day. On an expiry's day it is that expiry. */
    Instant closeOn(LocalDate day, String contract);

    /** Returns whether the product settles on a day. */
    boolean isBusinessDay(LocalDate day);

    /** Returns the front future of a day, or an empty name to leave the choice to the pricer. */
    String front(LocalDate day);

    /** Returns a trade with the future that it leaves unnamed, or throws {@link IllegalArgumentException} if that has ended. */
    default Instrument complete(Instrument trade) {
        return trade;
    }
}
