package io.volstream.model.fit.paper;

import java.util.Arrays;
import java.util.List;

/**
 * The terms of the paper's psi that depend on a, at one choice of alpha2. Its norms are those of L2, so each
 * square counts for the area of a cell of the mesh.
 *
 * @param meshes each level's mesh, in order of spot; all have the same knots
 * @param priors each level's a0
 */
record PaperPenalty(List<VolatilityMesh> meshes, List<double[]> priors, PaperWeights weights, double alpha2) {
    /** Expiries that are closer count as this far apart, or their tie would stall the descent. */
    private static final double LEAST_GAP = 0.05;

    /** Returns psi. */
    double at(double[][] a) {
        return addTo(a, Arrays.stream(a).map(level -> new double[level.length]).toArray(double[][]::new));
    }

    /** Returns psi, and adds its derivatives to a gradient. */
    double addTo(double[][] a, double[][] gradient) {
        double sum = 0;
        for (int l = 0; l < a.length; l++) {
            sum += withinLevel(meshes.get(l), priors.get(l), a[l], gradient[l]);
            sum += l == 0 ? 0 : betweenLevels(l, a, gradient);
        }
        return sum;
    }

    private double withinLevel(VolatilityMesh mesh, double[] prior, double[] a, double[] gradient) {
        double alpha1 = mesh.cell() * weights.priorAt(alpha2);
        double alpha3 = mesh.cell() * weights.timeAt(alpha2);
        double sum = 0;
        for (int n = 0; n < a.length; n++) {
            sum += alpha1 * (a[n] - prior[n]) * (a[n] - prior[n]);
            gradient[n] += 2 * alpha1 * (a[n] - prior[n]);
            if (n % mesh.knots > 0) {
                sum += difference(mesh.cell() * alpha2 / (CrankNicolson.DY * CrankNicolson.DY), n, n - 1, a, gradient);
            }
            int e = n / mesh.knots;
            if (e > 0) {
                double gap = Math.max(LEAST_GAP, mesh.taus[e] - mesh.taus[e - 1]);
                sum += difference(alpha3 / (gap * gap), n, n - mesh.knots, a, gradient);
            }
        }
        return sum;
    }

    private static double difference(double weight, int first, int second, double[] a, double[] gradient) {
        double difference = a[first] - a[second];
        gradient[first] += 2 * weight * difference;
        gradient[second] -= 2 * weight * difference;
        return weight * difference * difference;
    }

    /** Compares a level with the one below it at the same times to expiry. */
    private double betweenLevels(int l, double[][] a, double[][] gradient) {
        VolatilityMesh mesh = meshes.get(l);
        VolatilityMesh below = meshes.get(l - 1);
        double weight = mesh.cell() * weights.levelAt(alpha2);
        double sum = 0;
        for (int e = 0; e < mesh.taus.length; e++) {
            VolatilityMesh.Between at = below.between(mesh.taus[e]);
            for (int k = 0; k < mesh.knots; k++) {
                double difference = a[l][e * mesh.knots + k] - below.blend(a[l - 1], at, k);
                sum += weight * difference * difference;
                gradient[l][e * mesh.knots + k] += 2 * weight * difference;
                gradient[l - 1][at.earlier() * mesh.knots + k] -= 2 * weight * difference * (1 - at.weight());
                gradient[l - 1][at.later() * mesh.knots + k] -= 2 * weight * difference * at.weight();
            }
        }
        return sum;
    }
}
