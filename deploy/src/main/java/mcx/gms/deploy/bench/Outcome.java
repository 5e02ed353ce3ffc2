package mcx.gms.deploy.bench;

/** How one operation ended. */
enum Outcome {
    DONE,
    /** With 503 and {@code Retry-After}. */
    REFUSED,
    FAILED
}
