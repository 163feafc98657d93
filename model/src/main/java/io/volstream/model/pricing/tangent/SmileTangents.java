package io.volstream.model.pricing.tangent;

import io.volstream.model.family.Expiry;
import io.volstream.model.family.Level;
import io.volstream.model.family.Sheet;
import io.volstream.model.pricing.futures.Underlyings;
import io.volstream.model.pricing.pde.Europeans;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;

/** A level's sheets, cut into periods at their listed expiries, with the tangents of each made when first needed. Thread-safe. */
public final class SmileTangents {
    /**
     * The time on a sheet from one listed expiry to the next. The last period never ends, as its slice does not.
     *
     * @param index its place among the sheet's periods
     * @param expiry the later one; of several at that time, the first
     */
    public record Period(int sheet, int index, Expiry expiry, double from, double to) {}

    private final Underlyings market;
    private final Level level;
    private final Europeans europeans;
    private final double elapsed;
    private final List<List<Period>> periods = new ArrayList<>();
    private final List<List<PeriodTangents>> tangents = new ArrayList<>();
    private final IdentityHashMap<Expiry, Pillars> pillars = new IdentityHashMap<>();

    /** Takes the years that pass in {@link PeriodTangents#THETA}. */
    public SmileTangents(Underlyings market, Europeans europeans, double elapsed) {
        this.market = market;
        level = market.level();
        this.europeans = europeans;
        this.elapsed = elapsed;
        for (int sheet = 0; sheet < level.sheets().size(); sheet++) {
            periods.add(periods(level, sheet));
            tangents.add(new ArrayList<>());
        }
    }

    private static List<Period> periods(Level level, int sheet) {
        List<Expiry> listed = level.expiries().stream()
                .filter(expiry -> expiry.sheet() == sheet)
                .sorted(Comparator.comparingDouble(Expiry::tau))
                .toList();
        List<Period> periods = new ArrayList<>();
        double from = 0;
        for (Expiry expiry : listed) {
            if (periods.isEmpty() || expiry.tau() > from + Sheet.SAME_TIME) {
                boolean last = listed.get(listed.size() - 1).tau() <= expiry.tau() + Sheet.SAME_TIME;
                periods.add(new Period(
                        sheet, periods.size(), expiry, from, last ? Double.POSITIVE_INFINITY : expiry.tau()));
                from = expiry.tau();
            }
        }
        return periods;
    }

    /** Returns the periods of a sheet that begin before a time on it. */
    public List<Period> periodsUntil(int sheet, double time) {
        List<Period> all = periods.get(sheet);
        int count = 0;
        while (count < all.size() && all.get(count).from < time - Sheet.SAME_TIME) {
            count++;
        }
        return all.subList(0, count);
    }

    /** Returns the expiry with which a period begins. It must not be the first. */
    public Expiry before(Period period) {
        return periods.get(period.sheet).get(period.index - 1).expiry;
    }

    public synchronized PeriodTangents of(Period period) {
        List<PeriodTangents> known = tangents.get(period.sheet);
        while (known.size() <= period.index) {
            Expiry expiry = periods.get(period.sheet).get(known.size()).expiry;
            known.add(new PeriodTangents(
                    level.sheets().get(period.sheet),
                    expiry,
                    pillars(expiry),
                    known.isEmpty() ? null : known.get(known.size() - 1),
                    europeans,
                    elapsed,
                    market.on(expiry).aged(elapsed).sheetTime(expiry.tau())));
        }
        return known.get(period.index);
    }

    public synchronized Pillars pillars(Expiry expiry) {
        return pillars.computeIfAbsent(
                expiry, key -> new Pillars(key, level.sheets().get(key.sheet()), europeans));
    }
}
