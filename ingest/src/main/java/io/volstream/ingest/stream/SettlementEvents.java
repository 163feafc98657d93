package io.volstream.ingest.stream;

import io.volstream.ingest.catalogue.Catalogue;
import io.volstream.model.market.MarketEvent;
import io.volstream.model.market.MarketEvent.Decision;
import io.volstream.model.market.MarketEvent.FutureTick;
import io.volstream.model.market.MarketEvent.Heartbeat;
import io.volstream.model.market.MarketEvent.OptionTick;
import io.volstream.model.market.MarketEvent.RateTick;
import io.volstream.model.market.MarketEvent.SpreadTick;

/** Moves settlements to a product of their own, whose clock the later quotes of the day have not passed. */
public final class SettlementEvents {
    private SettlementEvents() {}

    /** Returns an event under the name of its product's settlements, such as CL.settle. */
    public static MarketEvent of(MarketEvent event) {
        String name = event.product().endsWith(Catalogue.SETTLEMENTS)
                ? event.product()
                : event.product() + Catalogue.SETTLEMENTS;
        return switch (event.kind()) {
            case FUTURE -> {
                FutureTick future = (FutureTick) event;
                yield new FutureTick(
                        name,
                        future.time(),
                        future.contract(),
                        future.lastTrade(),
                        future.price(),
                        future.bid(),
                        future.ask());
            }
            case OPTION -> {
                OptionTick option = (OptionTick) event;
                yield new OptionTick(name, option.time(), option.contract(), option.expiry(), option.quote());
            }
            case RATE -> {
                RateTick rate = (RateTick) event;
                yield new RateTick(name, rate.time(), rate.tenor(), rate.rate());
            }
            case SPREAD -> {
                SpreadTick spread = (SpreadTick) event;
                yield new SpreadTick(
                        name, spread.time(), spread.contract(), spread.contract2(), spread.expiry(), spread.quote());
            }
            case DECISION -> ((Decision) event).withProduct(name);
            case HEARTBEAT -> new Heartbeat(name, event.time());
        };
    }
}
