package io.volstream.ingest.trades;

import io.volstream.ingest.text.Names;
import io.volstream.ingest.text.TableField;
import java.util.List;

/** The columns of a table of trades. */
enum TradeColumn implements TableField {
    ID(
            "id tradeid dealid tradeno tradenumber traderef dealno dealnumber dealref trade deal ref reference positionid name"),
    KIND("kind", Names.STYLE, "tradetype tradekind optionkind payoff"),
    TYPE(Names.TYPE),
    PRODUCT(Names.PRODUCT),
    CONTRACT(Names.CONTRACT, "contract1 leg1 future1 underlying1"),
    CONTRACT2("contract2 leg2 future2 underlying2 secondcontract"),
    STRIKE(Names.STRIKE),
    EXPIRY(Names.EXPIRY),
    FIXINGS("fixings fixing fixingdates fixingdays averagingdates averagingperiod averaging"),
    STRIP("strip stripmonths"),
    BARRIER("barrier barrierlevel barrierprice"),
    KNOCK("knock knocktype barriertype barrierkind"),
    BOOK("book bookname bookid portfolio"),
    MULTIPLIER("multiplier contractmultiplier"),
    QUANTITY("quantity qty netquantity netqty netposition netpos lots netlots numberoflots contracts numberofcontracts"
            + " size units volume position pos net amount"),
    SIDE("side buysell bs direction longshort ls buyorsell longorshort boughtsold action position pos"),
    LONG("long longqty longquantity longlots longposition bought buyqty buyquantity"),
    SHORT("short shortqty shortquantity shortlots shortposition sold sellqty sellquantity");

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> keys;

    TradeColumn(String... names) {
        keys = TableField.keys(names);
    }

    @Override
    public List<String> keys() {
        return keys;
    }
}
