package mcx.gms.registration;

/** The mission critical services that a registered Contact names (TS 24.379 7.2.1). */
public enum FeatureTags {
    NONE,
    /** With or without the others. */
    MCPTT,
    /** MCData or MCVideo, without MCPTT. */
    OTHER_SERVICES;

    /** Whether a client that renews its registration with these tags leaves MCPTT by that. Some clients never send any. */
    boolean leavesAfter(FeatureTags earlier) {
        return this != MCPTT && this != earlier && (earlier == MCPTT || this == OTHER_SERVICES);
    }
}
