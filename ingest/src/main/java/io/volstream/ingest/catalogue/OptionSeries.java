package io.volstream.ingest.catalogue;

import io.volstream.model.market.ExerciseStyle;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The options that an exchange lists under one symbol, such as LO or LO4. Immutable. */
public final class OptionSeries {
    private static final int MONTHS_SEARCHED = 24;

    private final Product product;
    private final ExerciseStyle style;
    private final double strikeDivisor;
    private final double globexDivisor;
    private final @Nullable DatedRule ownExpiry;
    private final int week;
    private final @Nullable Month newCrop;
    private final int monthsBeforeCrop;
    private final int spreadMonths;

    /** Takes the week of the month from 1, or 0 for monthly options. */
    OptionSeries(Entries.Section entry, Product product, int week) {
        this.product = product;
        this.week = week;
        style = entry.find("style", word -> Words.constant(ExerciseStyle.class, word))
                .orElse(product.style());
        strikeDivisor = entry.find("strike-divisor", Words::positive).orElse(1.0);
        globexDivisor = entry.find("globex-divisor", Words::positive).orElse(strikeDivisor);
        newCrop = entry.find("new-crop", word -> Words.constant(Month.class, word))
                .orElse(null);
        monthsBeforeCrop =
                entry.find("months-before-crop", Integer::parseUnsignedInt).orElse(1);
        spreadMonths = entry.find("spread-months", Integer::parseUnsignedInt).orElse(0);
        ownExpiry = week > 0
                ? entry.get("expiry", product::rule)
                : entry.find("expiry", product::rule).orElse(null);
    }

    /** Returns the product that the options are on. */
    public Product product() {
        return product;
    }

    /** Returns the options' style. */
    public ExerciseStyle style() {
        return style;
    }

    /** Returns what a strike that a settlement report prints without a decimal point is divided by. */
    public double strikeDivisor() {
        return strikeDivisor;
    }

    /** Returns what a strike within a symbol of some exchanges, or of Globex, is divided by. */
    public double strikeDivisor(Collection<String> exchanges) {
        return exchanges.contains(Symbols.GLOBEX) ? globexDivisor : strikeDivisor;
    }

    /**
     * Returns the day on which a month's options expire.
     *
     * @throws IllegalArgumentException if the catalogue has no rule for it
     */
    public LocalDate expiry(YearMonth month) {
        return ownExpiry == null
                ? product.optionExpiry(month)
                : ownExpiry.expiry(product.symbol(), month, Math.max(week, 1));
    }

    /**
     * Returns the month of the future that a month's options exercise into. For weekly options that is the future of
     * the first monthly options to expire after them. For short-dated ones it is the next new crop's that is far
     * enough ahead.
     */
    public YearMonth underlying(YearMonth month) {
        if (newCrop != null) {
            YearMonth earliest = month.plusMonths(monthsBeforeCrop);
            return earliest.plusMonths(Math.floorMod(newCrop.getValue() - earliest.getMonthValue(), 12));
        }
        if (week == 0) {
            return product.underlying(month);
        }
        LocalDate expiry = expiry(month);
        YearMonth next = month;
        for (int i = 0; i < MONTHS_SEARCHED && !product.optionExpiry(next).isAfter(expiry); i++) {
            next = next.plusMonths(1);
        }
        return product.underlying(next);
    }

    /** Returns whether they are calendar-spread options, on one future less a later one. */
    public boolean isSpread() {
        return spreadMonths > 0;
    }

    /** Returns the month of the later future of a spread, given that of the first: the next that is listed so many months on. */
    public YearMonth secondLeg(YearMonth first) {
        return product.underlying(first.plusMonths(spreadMonths));
    }
}
