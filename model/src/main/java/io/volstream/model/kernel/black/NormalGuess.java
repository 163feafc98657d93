package io.volstream.model.kernel.black;

/**
 * A first guess of Black's stdev, from the normal model that Black's tends to as stdev falls.
 *
 * <p>There a call divided by sqrt(F K) is b = x psi(h) / h, with h = x / stdev and psi(h) = phi(h) - h N(-h). So h is
 * a function of u = log(1 + x / b) alone, and h / u is tabulated against sqrt(u).
 */
final class NormalGuess {
    private static final double PHI_0 = 1 / Math.sqrt(2 * Math.PI);
    private static final int NODES_PER_UNIT = 32;
    private static final int MAX_ROOT = 26;
    private static final double[] H_OVER_U = tabulate();

    private NormalGuess() {}

    /** Returns about the stdev at which the call at log-moneyness x, divided by sqrt(F K), is worth b. */
    static double stdev(double x, double b) {
        double ratio = x / b;
        double h = 0;
        double normal = b / PHI_0;
        if (ratio > 1e-6) {
            h = distance(ratio);
            normal = x / h;
        }
        return normal * (1 + normal * normal / (24 + h * (15 + 5 * h)));
    }

    /** Returns about h, given x / b. */
    static double distance(double ratio) {
        double u = Math.min(Math.log(1 + ratio), 2 * MAX_ROOT * MAX_ROOT);
        double position = Math.min(Math.sqrt(u), MAX_ROOT) * NODES_PER_UNIT;
        int node = (int) position;
        return u * (H_OVER_U[node] + (position - node) * (H_OVER_U[node + 1] - H_OVER_U[node]));
    }

    private static double[] tabulate() {
        double[] table = new double[MAX_ROOT * NODES_PER_UNIT + 2];
        table[0] = PHI_0;
        for (int node = 1; node < table.length; node++) {
            double root = (double) node / NODES_PER_UNIT;
            double u = root * root;
            double logRatio = Math.log(Math.expm1(u));
            double h = u * table[node - 1];
            for (int newton = 0; newton < 2; newton++) {
                double psiOverPhi = 1 - h * Mills.ratio(h);
                h -= (Math.log(h / (PHI_0 * psiOverPhi)) + h * h / 2 - logRatio) * h * psiOverPhi;
            }
            table[node] = h / u;
        }
        return table;
    }
}
