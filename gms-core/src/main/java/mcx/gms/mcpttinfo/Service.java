package mcx.gms.mcpttinfo;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The mission critical services, with the names by which a request tells which one it is for. */
public enum Service {
    MCPTT("MCPTT"),
    MCDATA("MCData", ".sds", ".fd", ".ipconn"),
    MCVIDEO("MCVideo");

    private final String title;
    private final String word;

    @SuppressWarnings("ImmutableEnumChecker") // It is unmodifiable.
    private final List<String> featureTags;

    Service(String title, String... subclasses) {
        this.title = title;
        this.word = title.toLowerCase(Locale.ROOT);
        this.featureTags = Stream.concat(Stream.of(""), Stream.of(subclasses))
                .map(subclass -> "g.3gpp." + word + subclass)
                .toList();
    }

    /** An ICSI may name a subclass of its service (RFC 6050 4.4). */
    public static Optional<Service> ofIcsi(String icsi) {
        return first(service -> (icsi.toLowerCase(Locale.ROOT) + ".").startsWith(service.icsi() + "."));
    }

    /** The service whose info body has this media type. */
    public static Optional<Service> ofInfo(String mediaType) {
        return first(service -> mediaType.equalsIgnoreCase("application/vnd.3gpp." + service.word + "-info+xml"));
    }

    public String icsi() {
        return "urn:urn-7:3gpp-service.ims.icsi." + word;
    }

    public List<String> featureTags() {
        return featureTags;
    }

    @Override
    public String toString() {
        return title;
    }

    private static Optional<Service> first(Predicate<Service> which) {
        return Stream.of(values()).filter(which).findFirst();
    }
}
