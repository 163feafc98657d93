package io.volstream.ingest.tidy;

import io.volstream.ingest.text.Names;
import io.volstream.ingest.text.TableField;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;

/** The columns of the tidy layout in their usual order. */
public enum Column implements TableField {
    TIME(Names.TIME),
    PRODUCT(Names.PRODUCT),
    CONTRACT(Names.CONTRACT),
    EXPIRY(Names.EXPIRY),
    TYPE(Names.TYPE, "kind instrumenttype"),
    STRIKE(Names.STRIKE),
    BID("bid bidprice bestbid bestbidprice bidpx pxbid"),
    ASK("ask askprice bestask bestaskprice askpx pxask offer offerprice bestoffer"),
    PRICE(Names.PRICE, "optionprice premium px"),
    STYLE(Names.STYLE),
    FUTURE("future futureprice futuresprice forward forwardprice fwd underlyingprice"),
    VOL(
            "impliedvol impliedvolatility iv volatility blackvol ivol impvol implvol impliedvolpct ivpct volpct",
            "midvol midiv ivmid volmid markiv markvol settlevol settlementvolatility optionvolatility sigma vol"),
    BID_VOL("bidvol bidiv ivbid volbid bidvolatility bidimpliedvol bidimpliedvolatility impliedvolbid"),
    ASK_VOL("askvol askiv ivask volask askvolatility askimpliedvol askimpliedvolatility impliedvolask offervol"),
    DELTA("delta"),
    MONEYNESS("moneyness kf relativestrike"),
    LOG_MONEYNESS("logmoneyness logstrike"),
    CONTRACT2("contract2 secondcontract"),
    ACTION("action"),
    NOTE("note notes");

    /** The columns that every writer writes and every plain line has. */
    static final List<Column> USUAL = List.copyOf(EnumSet.range(TIME, STYLE));

    /** The columns that most rows leave empty, and that say nothing of whether a table is one of quotes. */
    static final List<Column> RARE = List.of(CONTRACT2, ACTION, NOTE);

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> keys;

    Column(String... names) {
        keys = TableField.keys(names);
    }

    @Override
    public List<String> keys() {
        return keys;
    }

    /** Returns its key in a mapping. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns the column's index in the usual order. */
    @SuppressWarnings("EnumOrdinal")
    int position() {
        return ordinal();
    }
}
