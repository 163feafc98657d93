package io.volstream.model.filter;

import io.volstream.model.clean.CleanSmile;
import io.volstream.model.clean.CleanSurface;
import io.volstream.model.clean.Observation;
import io.volstream.model.clean.Outcomes;
import io.volstream.model.clean.RoughSmile;
import io.volstream.model.clean.Verdict;
import io.volstream.model.family.QuoteOutcome;
import io.volstream.model.futures.FuturesFilter;
import io.volstream.model.market.OptionChain;
import io.volstream.model.market.YearFraction;
import io.volstream.model.product.ProductModel;
import io.volstream.model.shape.BorrowedPrices;
import io.volstream.model.shape.QuotedVolatilities;
import io.volstream.model.shape.ShapeSmoother;
import io.volstream.model.shape.SmileShape;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A whole surface of prices as of now, from the carried ones, the new quotes and the smiles' shapes. It is what the fit is given. */
public final class FilteredSurface {
    /**
     * What the fit is given of one expiry.
     *
     * @param smile its prices, whose chain is that of its standing quotes or -1
     * @param standing those of them that a standing quote speaks for
     * @param thin whether its shape is mostly borrowed
     */
    public record Row(CleanSmile smile, BitSet standing, boolean thin) {}

    private final Measurement measured;
    private final List<UpdatedSmile> smiles;
    private final List<SmileShape> shapes;
    private final ProductModel model;
    private final List<Row> rows = new ArrayList<>();
    private final List<double[]> readAgainst;
    private final Outcomes outcomes;
    private final CleanSurface surface;

    FilteredSurface(Measurement measured, List<UpdatedSmile> smiles, ProductModel learnt, boolean borrows) {
        this.measured = measured;
        this.smiles = smiles;
        TimeStep step = measured.step();
        List<UpdatedSmile> fitted =
                smiles.stream().filter(smile -> smile.outline().size() > 0).toList();
        List<QuotedVolatilities> quoted =
                fitted.stream().map(smile -> smile.volatilities(step)).toList();
        ShapeSmoother.Smoothed smoothed = ShapeSmoother.of(quoted, learnt.shapes());
        shapes = smoothed.shapes();
        model = learnt.withShapes(smoothed.prior());
        for (int s = 0; s < fitted.size(); s++) {
            UpdatedSmile smile = fitted.get(s);
            List<Observation> all =
                    borrows ? BorrowedPrices.complete(smile.observations(), shapes.get(s)) : smile.observations();
            rows.add(new Row(
                    clean(smile, all),
                    standing(smile, all),
                    quoted.get(s).isThin(shapes.get(s).atTheMoney())));
        }
        surface = new CleanSurface(
                step.now(),
                step.shift(),
                step.relativeNoise(),
                model.noise().spreadShare(),
                rows.stream().map(Row::smile).toList());
        Outcomes all = measured.quotes().withEarlier(measured.cleaned().outcomes());
        for (UpdatedSmile smile : smiles) {
            List<Verdict> verdicts = new ArrayList<>();
            smile.held().forEach(one -> verdicts.add(new Verdict(one.source(), QuoteOutcome.OUTLIER)));
            all = all.with(chainOf(smile), verdicts);
        }
        outcomes = all;
        readAgainst = IntStream.range(0, all.chains())
                .mapToObj(measured::futuresOfQuotes)
                .toList();
    }

    private int chainOf(UpdatedSmile smile) {
        return measured.quotes().indices.getOrDefault(smile.estimate().key(), -1);
    }

    private CleanSmile clean(UpdatedSmile smile, List<Observation> observations) {
        SmileEstimate estimate = smile.estimate();
        Instant now = measured.step().now();
        double tau = YearFraction.between(now, estimate.key().expiry());
        return new CleanSmile(
                chainOf(smile),
                estimate.key().contract(),
                estimate.key().expiry(),
                tau,
                Math.exp(-estimate.rate() * tau),
                estimate.quotedAt().toEpochMilli() == now.toEpochMilli() ? now : estimate.quotedAt(),
                measured.future(estimate.key().contract()),
                observations,
                observations.size() == smile.observations().size()
                        ? smile.outline()
                        : RoughSmile.of(observations, measured.step().relativeNoise()));
    }

    /** A strike's quote stands if it is no older than the oldest that does, since quotes lapse by their age. */
    private BitSet standing(UpdatedSmile smile, List<Observation> observations) {
        int chain = chainOf(smile);
        long oldest = chain < 0 ? Long.MAX_VALUE : measured.quotes().oldestOf[chain];
        BitSet standing = new BitSet(observations.size());
        for (int i = 0, own = 0; i < observations.size(); i++) {
            if (observations.get(i).kind() != Observation.Kind.BORROWED
                    && smile.strikes().get(own++).latest().time() >= oldest) {
                standing.set(i);
            }
        }
        return standing;
    }

    /** Returns the prices. */
    public CleanSurface surface() {
        return surface;
    }

    /** Returns what is known of each of the surface's smiles. */
    public List<Row> rows() {
        return rows;
    }

    /** Returns what has become of each standing quote so far. */
    public Outcomes outcomes() {
        return outcomes;
    }

    /** Returns those of a chain's standing quotes that are new. One that is held back stays new until a later one belies it. */
    public BitSet newQuotes(int chain) {
        return measured.quotes().fresh.get(chain);
    }

    /** Returns the contracts whose last tick their options show to be a bad one. */
    public List<String> overruled() {
        return measured.cleaned().overruled();
    }

    /** Returns a sentence if the new quotes belie the stated rate. */
    public Optional<String> findRateRemark() {
        return measured.cleaned().rateRemark();
    }

    /** Returns the contracts whose smiles have left, since their futures are no longer above minus the shift. */
    public Set<String> outOfRange() {
        return measured.outOfRange();
    }

    /** Returns the futures' prices, the front one first. */
    public Map<String, Double> futures() {
        return FilterState.prices(measured.futures().known());
    }

    /**
     * Returns the way to each standing chain with the future that each quote was read against, and with the present one as its
     * own. It holds on to nothing else of this update.
     */
    public IntFunction<OptionChain> asRead() {
        List<OptionChain> chains = measured.quotes().surface.chains();
        FuturesFilter futures = measured.futures();
        List<double[]> then = readAgainst;
        return c -> {
            OptionChain chain = chains.get(c);
            return chain.withFuture(futures.get(chain.contract()).price())
                    .withQuotes(IntStream.range(0, then.get(c).length)
                            .mapToObj(q -> chain.quotes().get(q).withFuture(then.get(c)[q]))
                            .toList());
        };
    }

    /**
     * Returns what the next update starts from.
     *
     * @param judged the outcomes after the fit
     * @param outliers by smile of {@link #surface()}, the observations that the fit has shown to be wrong
     */
    public Knowledge next(Outcomes judged, List<BitSet> outliers) {
        Set<ChainKey> carried = measured.expiries().stream()
                .map(news -> news.predicted().before.key())
                .collect(Collectors.toSet());
        List<SmileEstimate> estimates = new ArrayList<>();
        Map<Integer, BitSet> again = new HashMap<>();
        int s = 0;
        for (UpdatedSmile smile : smiles) {
            SmileEstimate estimate = smile.estimate();
            if (smile.outline().size() > 0) {
                estimate = withoutOutliers(smile, rows.get(s).smile.observations(), outliers.get(s))
                        .withShape(shapes.get(s++));
            }
            boolean linked = estimates.isEmpty()
                    || carried.contains(estimates.get(estimates.size() - 1).key());
            estimates.add(linked ? estimate : estimate.unlinked());
            for (Innovation one : smile.unanswered()) {
                again.computeIfAbsent(chainOf(smile), chain -> new BitSet()).set(one.source());
            }
        }
        Map<ChainKey, ReadQuotes> read = new TreeMap<>();
        NewQuotes quotes = measured.quotes();
        quotes.indices.forEach((key, c) ->
                read.put(key, quotes.read(c, judged.of(c), readAgainst.get(c), again.getOrDefault(c, new BitSet()))));
        return new Knowledge(
                model,
                new FilterState(
                        surface.asOf(),
                        surface.shift(),
                        SmileEstimate.kept(estimates, smile -> true),
                        measured.futures().known(),
                        read));
    }

    /** A smile all of whose prices are missed is the fit's fault, and stays. */
    private static SmileEstimate withoutOutliers(UpdatedSmile smile, List<Observation> observations, BitSet outliers) {
        if (outliers.isEmpty() || outliers.cardinality() == smile.strikes().size()) {
            return smile.estimate();
        }
        Set<Double> wrong = new HashSet<>();
        for (int i = 0, own = 0; i < observations.size(); i++) {
            if (outliers.get(i)) {
                wrong.add(smile.strikes().get(own).strike());
            }
            own += observations.get(i).kind() == Observation.Kind.BORROWED ? 0 : 1;
        }
        return smile.estimate()
                .withQuotes(smile.estimate().quotes().stream()
                        .filter(quote -> !wrong.contains(quote.strike()))
                        .toList());
    }
}
