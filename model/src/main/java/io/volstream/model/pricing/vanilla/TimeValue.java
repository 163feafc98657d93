package io.volstream.model.pricing.vanilla;

import io.volstream.model.market.OptionType;
import io.volstream.model.pricing.sheet.LocalVolatility;
import io.volstream.model.pricing.sheet.Polyline;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves for an option's value above its payoff p, divided by the future, with x = exp(y):
 *
 * <pre>w_s = (sigma^2 x^2 / 2) (w_xx + delta(x - kink)) - rate (w + p),  w = 0 at s = 0</pre>
 *
 * <p>Forward in time this is Dupire's equation in the strike; backward it is one option's equation in the future. Both
 * are undiscounted at a rate of 0. With a positive rate the option is American and w is kept from falling below 0, by
 * the method of Brennan and Schwartz. Steps are TR-BDF2, on a mesh and on its refinement, and the two are extrapolated.
 *
 * <p>The calibration has a solver of its own, which buys speed and an adjoint with a grid fixed for its quotes. This one
 * takes any sheet, strike and exercise style, and so also checks that one.
 */
final class TimeValue {
    private static final double GAMMA = 1 - Math.sqrt(0.5);
    private static final double BDF_WEIGHT = (1 + Math.sqrt(2)) / 2;

    private final Grid coarse;
    private final Grid fine;

    private TimeValue(LocalVolatility volatility, PricingGrid mesh, OptionType type, @Nullable Polyline interest) {
        coarse = new Grid(mesh, type, interest);
        fine = new Grid(mesh.refined(), type, interest);
        coarse.solve(volatility);
        fine.solve(volatility);
    }

    /** Returns the undiscounted time value, which is the same for a call and a put. */
    static TimeValue european(LocalVolatility volatility, PricingGrid mesh) {
        return new TimeValue(volatility, mesh, OptionType.CALL, null);
    }

    /** Returns the discounted value above that of exercise, on a backward mesh, given the rising integral of the rate. */
    static TimeValue american(LocalVolatility volatility, PricingGrid mesh, OptionType type, Polyline interest) {
        return new TimeValue(volatility, mesh, type, interest);
    }

    /** Returns the time value at a log-moneyness; 0 beyond the mesh. */
    double at(double y) {
        return Math.max((4 * fine.at(y) - coarse.at(y)) / 3, 0);
    }

    private static final class Grid {
        private final PricingGrid mesh;
        private final @Nullable Polyline interest;
        private final int sign;
        private final double[] x;
        private final double[] w;
        /** The operator's weights of the nodes below and above, and the rest of the right-hand side. */
        private final double[] below;

        private final double[] above;
        private final double[] source;
        /** The elimination runs towards exercise, so that the substitution starts there. */
        private final double[] pivot;

        private final double[] reduced;
        /** That of the present step. */
        private double rate;

        Grid(PricingGrid mesh, OptionType type, @Nullable Polyline interest) {
            this.mesh = mesh;
            this.interest = interest;
            sign = type.sign();
            x = Arrays.stream(mesh.y()).map(Math::exp).toArray();
            w = new double[x.length];
            below = new double[x.length];
            above = new double[x.length];
            source = new double[x.length];
            pivot = new double[x.length];
            reduced = new double[x.length];
        }

        void solve(LocalVolatility volatility) {
            double[] times = mesh.times();
            LocalVolatility.Cells cells = volatility.cells(mesh.y());
            double[] sigma = new double[x.length];
            double[] start = new double[x.length];
            double[] right = new double[x.length];
            for (int n = 1; n < times.length; n++) {
                double h = GAMMA * Math.abs(times[n] - times[n - 1]);
                if (interest != null && h > 0) {
                    rate = (interest.at(times[n]) - interest.at(times[n - 1])) / (times[n] - times[n - 1]);
                }
                cells.read((times[n] + times[n - 1]) / 2, sigma);
                factorise(sigma, h);
                System.arraycopy(w, 0, start, 0, w.length);
                for (int j = 1; j < w.length - 1; j++) {
                    right[j] = w[j] * (1 - h * rate)
                            + below[j] * (w[j - 1] - w[j])
                            + above[j] * (w[j + 1] - w[j])
                            + 2 * source[j];
                }
                substitute(right);
                for (int j = 1; j < w.length - 1; j++) {
                    right[j] = start[j] + BDF_WEIGHT * (w[j] - start[j]) + source[j];
                }
                substitute(right);
            }
        }

        /** Factorises 1 - h A, the matrix of both stages. */
        private void factorise(double[] sigma, double h) {
            int kink = mesh.kink();
            for (int j = 1; j < x.length - 1; j++) {
                double down = x[j] - x[j - 1];
                double up = x[j + 1] - x[j];
                double diffusion = h * sigma[j] * sigma[j] * x[j] * x[j] / (down * up * (down + up));
                below[j] = diffusion * up;
                above[j] = diffusion * down;
                source[j] = j == kink ? diffusion * down * up : -h * rate * Math.max(sign * (x[j] - x[kink]), 0);
            }
            double[] behind = sign > 0 ? below : above;
            double[] ahead = sign > 0 ? above : below;
            for (int n = 2, j = first(); n < x.length; n++, j += sign) {
                pivot[j] = 1 / (1 + h * rate + below[j] + above[j] - behind[j] * ahead[j - sign] * pivot[j - sign]);
            }
        }

        private void substitute(double[] right) {
            double[] behind = sign > 0 ? below : above;
            double[] ahead = sign > 0 ? above : below;
            int j = first();
            double carried = 0;
            for (int n = 2; n < x.length; n++, j += sign) {
                carried = (right[j] + behind[j] * carried) * pivot[j];
                reduced[j] = carried;
            }
            carried = 0;
            for (int n = 2; n < x.length; n++) {
                j -= sign;
                carried = reduced[j] + ahead[j] * pivot[j] * carried;
                if (rate > 0 && carried < 0) {
                    carried = 0;
                }
                w[j] = carried;
            }
        }

        private int first() {
            return sign > 0 ? 1 : x.length - 2;
        }

        /** Interpolates through four nodes on one side of the kink. */
        double at(double y) {
            int found = Arrays.binarySearch(mesh.y(), y);
            if (found >= 0) {
                return w[found];
            }
            int node = -found - 2;
            int first = node >= mesh.kink() ? Math.max(node - 1, mesh.kink()) : Math.min(node - 1, mesh.kink() - 3);
            if (first < 0 || first + 3 >= x.length) {
                return 0;
            }
            double point = Math.exp(y);
            double sum = 0;
            for (int i = first; i < first + 4; i++) {
                double term = w[i];
                for (int j = first; j < first + 4; j++) {
                    term *= j == i ? 1 : (point - x[j]) / (x[i] - x[j]);
                }
                sum += term;
            }
            return sum;
        }
    }
}
