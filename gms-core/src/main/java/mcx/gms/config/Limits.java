package mcx.gms.config;

import mcx.gms.server.Refusal;

/** Bounds on what one request or one identity may ask of the server. */
public record Limits(
        int documentBytes,
        int xmlDepth,
        int uriLength,
        int documentsPerUser,
        int sipMessageBytes,
        int entriesPerSubscribe,
        int documentsPerSubscription,
        int subscriptionsPerIdentity,
        int clientsPerUser,
        int affiliationsPerUser,
        int requestsPerSecond,
        int documentNodes,
        int rulesPerGroup,
        long bytesPerUser,
        int changesPerHour) {

    private static final int DOCUMENT_NODES = 16 << 20;
    private static final int RULES_PER_GROUP = 10_000;
    private static final long BYTES_PER_USER = 4L << 30;

    /** With the defaults of the other limits. */
    public Limits(
            int documentBytes,
            int xmlDepth,
            int uriLength,
            int documentsPerUser,
            int sipMessageBytes,
            int entriesPerSubscribe,
            int documentsPerSubscription,
            int subscriptionsPerIdentity,
            int clientsPerUser,
            int affiliationsPerUser,
            int requestsPerSecond) {
        this(
                documentBytes,
                xmlDepth,
                uriLength,
                documentsPerUser,
                sipMessageBytes,
                entriesPerSubscribe,
                documentsPerSubscription,
                subscriptionsPerIdentity,
                clientsPerUser,
                affiliationsPerUser,
                requestsPerSecond,
                DOCUMENT_NODES,
                RULES_PER_GROUP,
                BYTES_PER_USER,
                0);
    }

    public void checkUri(String uri) {
        if (uri.length() > uriLength) {
            throw new Refusal(
                    Refusal.Kind.URI_TOO_LONG,
                    "The URI is longer than " + uriLength + " characters (gms.limits.uri-length)");
        }
    }

    static Limits read(SettingsReader reader) {
        return new Limits(
                reader.number("gms.limits.document-bytes", 8 << 20, 1024, 64 << 20),
                reader.number("gms.limits.xml-depth", 32, 10, 256),
                reader.number("gms.limits.uri-length", 2048, 256, 16_384),
                reader.number("gms.limits.documents-per-user", 10_000, 1, 10_000_000),
                reader.number("gms.limits.sip-message-bytes", 256 << 10, 4096, 16 << 20),
                reader.number("gms.limits.entries-per-subscribe", 1000, 1, 100_000),
                reader.number("gms.limits.documents-per-subscription", 10_000, 1, 100_000),
                reader.number("gms.limits.subscriptions-per-identity", 1000, 1, 1_000_000),
                reader.number("gms.limits.clients-per-user", 16, 1, 1000),
                reader.number("gms.limits.affiliations-per-user", 200, 1, 1000),
                reader.number("gms.limits.requests-per-second", 500, 1, 1_000_000),
                reader.number("gms.limits.document-nodes", DOCUMENT_NODES, 100, DOCUMENT_NODES),
                reader.number("gms.limits.rules-per-group", RULES_PER_GROUP, 10, 10_000_000),
                reader.value("gms.limits.bytes-per-user", String.valueOf(BYTES_PER_USER), Limits::bytes),
                reader.number("gms.limits.changes-per-hour", 0, 0, 1_000_000_000));
    }

    private static long bytes(String text) {
        SettingsReader.require(
                text.matches("\\d{1,18}") && Long.parseLong(text) >= 1024, text, "a whole number of at least 1024");
        return Long.parseLong(text);
    }
}
