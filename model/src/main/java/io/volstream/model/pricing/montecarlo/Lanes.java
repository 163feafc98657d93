package io.volstream.model.pricing.montecarlo;

import static io.volstream.model.pricing.montecarlo.QuasiNormals.PATHS;

/** Arithmetic on one number for each path of a batch, in loops that are short and plain enough for the JIT to vectorise. */
final class Lanes {
    /** exp(y) is the 256th power of exp(y / 256), whose series is within 1e-9 for |y| under 10. */
    private static final double ROOT = 1.0 / 256;

    /** Below this the series would not converge, and exp(y) is as good as 0. */
    private static final double LOWEST = -200;

    private Lanes() {}

    static void set(double[] result, double factor, double[] values) {
        for (int p = 0; p < PATHS; p++) {
            result[p] = factor * values[p];
        }
    }

    static void add(double[] sums, double factor, double[] values) {
        for (int p = 0; p < PATHS; p++) {
            sums[p] += factor * values[p];
        }
    }

    static void multiply(double[] values, double[] factors) {
        for (int p = 0; p < PATHS; p++) {
            values[p] *= factors[p];
        }
    }

    /** Sums in four strands, since one would wait for each addition. */
    static double dot(double[] one, double[] other) {
        double a = 0;
        double b = 0;
        double c = 0;
        double d = 0;
        for (int p = 0; p < PATHS; p += 4) {
            a += one[p] * other[p];
            b += one[p + 1] * other[p + 1];
            c += one[p + 2] * other[p + 2];
            d += one[p + 3] * other[p + 3];
        }
        return (a + b) + (c + d);
    }

    static void exp(double[] result, double[] y) {
        for (int p = 0; p < PATHS; p++) {
            result[p] = Math.max(y[p], LOWEST) * ROOT;
        }
        for (int p = 0; p < PATHS; p++) {
            double t = result[p];
            result[p] = 1 + t * (1 + t * (1.0 / 2 + t * (1.0 / 6 + t * (1.0 / 24 + t * (1.0 / 120)))));
        }
        for (int p = 0; p < PATHS; p++) {
            double power = result[p] * result[p];
            power *= power;
            power *= power;
            power *= power;
            power *= power;
            power *= power;
            power *= power;
            result[p] = power * power;
        }
    }

    /** Writes what rises evenly from 0 to 1 within some distance of a middle. Two absolute values are quicker than a clamp. */
    static void ramp(double[] result, double[] values, double middle, double distance) {
        double low = middle - distance;
        double high = middle + distance;
        double scale = 0.25 / distance;
        for (int p = 0; p < PATHS; p++) {
            result[p] = 0.5 + scale * (Math.abs(values[p] - low) - Math.abs(values[p] - high));
        }
    }

    /** Adds so many times the gain from one price to another of a holding, less that of a fixed one. */
    static void addGains(double[] sums, double units, double[] held, double fixed, double[] from, double[] to) {
        for (int p = 0; p < PATHS; p++) {
            sums[p] += units * (held[p] - fixed) * (to[p] - from[p]);
        }
    }

    /** Adds so many hedged calls: max(d, 0) - hedge d, with d the value less the strike. */
    static void addCalls(double[] sums, double units, double[] values, double strike, double hedge) {
        double half = units / 2;
        double tilt = units * (0.5 - hedge);
        for (int p = 0; p < PATHS; p++) {
            double d = values[p] - strike;
            sums[p] += half * Math.abs(d) + tilt * d;
        }
    }

    /** Adds their derivative by the value. */
    static void addCallSlopes(double[] sums, double units, double[] values, double strike, double hedge) {
        double half = units / 2;
        double tilt = units * (0.5 - hedge);
        for (int p = 0; p < PATHS; p++) {
            double d = values[p] - strike;
            sums[p] += half * d / (Math.abs(d) + Double.MIN_NORMAL) + tilt;
        }
    }

    /** Adds their second difference over some width, which is a triangle about the strike. */
    static void addCallCurvatures(double[] sums, double units, double[] values, double strike, double width) {
        double height = units / (2 * width * width);
        for (int p = 0; p < PATHS; p++) {
            double inside = width - Math.abs(values[p] - strike);
            sums[p] += height * (inside + Math.abs(inside));
        }
    }
}
