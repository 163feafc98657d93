package io.volstream.model.family;

/** Where an expiry's smile comes from. Later releases may add sources. */
public enum Source {
    /** Its own quotes give its level and its shape. */
    QUOTED,
    /** Its own quotes give its level, and its shape is mostly borrowed from its neighbours and the product's past. */
    THIN,
    /** None of its quotes stands: its last smile has been moved along with the market. */
    CARRIED,
    /** A person has set it. */
    MARKED,
    /** The family does not say, or names a source that a later release added. Never published. */
    UNKNOWN
}
