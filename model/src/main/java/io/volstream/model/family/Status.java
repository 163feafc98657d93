package io.volstream.model.family;

/** Whether a family, or one of its expiries, can be relied on. */
public enum Status {
    /** The smiles and their errors can be taken as they are. */
    OK,
    /** An expiry's smile and errors would mislead. A family is so if its front future is, or most of its expiries. */
    DEGRADED,
    /** The quotes could not be fitted; the levels are the last good ones. */
    FAILED
}
