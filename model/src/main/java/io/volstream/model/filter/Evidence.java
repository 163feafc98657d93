package io.volstream.model.filter;

import io.volstream.model.product.ProcessNoise;
import java.util.List;

/**
 * What one expiry's new quotes say of its factors, in a step of some size.
 *
 * @param quotes how many there are
 * @param information the weighted sum of their loadings' outer products
 * @param right that of their loadings times their surprises
 * @param squares that of their squared surprises
 * @param widening the log of the factor by which the step's size has raised the product of their variances
 */
@SuppressWarnings("ArrayRecordComponent")
record Evidence(int quotes, double[] information, double[] right, double squares, double widening) {
    /** Sums up those that are news. The loadings on the shapes are powers of one number, so few of their products differ. */
    static Evidence of(List<Innovation> innovations, double jump) {
        double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0, s5 = 0, s6 = 0;
        double f0 = 0, f1 = 0, f2 = 0, f3 = 0, ff = 0;
        double r0 = 0, r1 = 0, r2 = 0, r3 = 0, rf = 0;
        double squares = 0, widening = 0, product = 1;
        int quotes = 0;
        for (Innovation one : innovations) {
            if (one.standing != Innovation.Standing.NEWS) {
                continue;
            }
            double variance = one.variance(jump);
            double wing = one.loadings[1], cube = one.loadings[3], future = one.loadings[ProcessNoise.SHAPES];
            double w0 = one.weight / variance, w1 = w0 * wing, w2 = w1 * wing, w3 = w0 * cube;
            s0 += w0;
            s1 += w1;
            s2 += w2;
            s3 += w3;
            s4 += w1 * cube;
            s5 += w2 * cube;
            s6 += w3 * cube;
            f0 += w0 * future;
            f1 += w1 * future;
            f2 += w2 * future;
            f3 += w3 * future;
            ff += w0 * future * future;
            r0 += w0 * one.surprise;
            r1 += w1 * one.surprise;
            r2 += w2 * one.surprise;
            r3 += w3 * one.surprise;
            rf += w0 * future * one.surprise;
            squares += w0 * one.surprise * one.surprise;
            quotes++;
            product *= variance / one.variance(1);
            if (product > 1e100 || product < 1e-100) {
                widening += Math.log(product);
                product = 1;
            }
        }
        double[] information = {
            s0, s1, s2, s3, f0, s1, s2, s3, s4, f1, s2, s3, s4, s5, f2, s3, s4, s5, s6, f3, f0, f1, f2, f3, ff
        };
        return new Evidence(
                quotes, information, new double[] {r0, r1, r2, r3, rf}, squares, widening + Math.log(product));
    }
}
