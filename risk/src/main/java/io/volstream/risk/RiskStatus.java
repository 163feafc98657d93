package io.volstream.risk;

import io.volstream.model.family.Status;

/** How far a number can be relied on. Where several apply, the last is given. */
public enum RiskStatus {
    OK,
    /** It rests on a smile that is degraded. */
    DEGRADED,
    /** A shocked smile would have allowed arbitrage, so the nearest that does not was used. */
    INEXACT,
    /** It lacks trades that could not be read or valued. */
    PARTIAL,
    /** It rests on an earlier surface than its family's, or there is no number. */
    FAILED;

    static RiskStatus of(Status status) {
        return switch (status) {
            case OK -> OK;
            case DEGRADED -> DEGRADED;
            case FAILED -> FAILED;
        };
    }

    /** Returns the worse of this and another. */
    public RiskStatus and(RiskStatus other) {
        return compareTo(other) >= 0 ? this : other;
    }
}
