package mcx.gms.xcap;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The parsed form of versions. A version never changes, so nothing here is ever stale: only the question which version
 * is current needs a query.
 */
final class ParsedVersions {

    private static final long HEAP_KIB = Runtime.getRuntime().maxMemory() >> 10;

    /** A member's identity, and its place in the map of members. */
    private static final int MEMBER_BYTES = 72;

    /** The head, the model and the cache's own entry. */
    private static final int VERSION_BYTES = 1024;

    /** After a write, older versions are wanted for about this long, to make patches. */
    private static final Duration AFTERMATH = Duration.ofSeconds(10);

    private record Version(DocumentHead head, Content content, long since) {

        Version(DocumentHead head, Content content) {
            this(head, content, System.nanoTime());
        }

        boolean is(DocumentHead other) {
            return head.etag().equals(other.etag());
        }

        /** Not for ever, since its write may have been rolled back. */
        boolean supersedes(DocumentHead other) {
            return head.version() > other.version() && System.nanoTime() - since < AFTERMATH.toNanos();
        }
    }

    /** By document, so that a new version inherits the standing of a much-read old one, and takes its room. */
    private final Cache<Long, Version> latest = Caffeine.newBuilder()
            .maximumWeight(HEAP_KIB / 4)
            .<Long, Version>weigher((id, version) -> kibibytes(version.content()))
            .executor(Runnable::run)
            .build();

    private final Cache<ETag, Content> older = Caffeine.newBuilder()
            .maximumWeight(HEAP_KIB / 16)
            .<ETag, Content>weigher((etag, content) -> kibibytes(content))
            .expireAfterWrite(AFTERMATH)
            .executor(Runnable::run)
            .build();

    /** What a version takes of the heap, rounded up. Its length says little: an empty element takes 15 times its text. */
    static int kibibytes(Content content) {
        long bytes = content.xml().heapBytes() + (long) content.members().size() * MEMBER_BYTES + VERSION_BYTES;
        return Math.toIntExact((bytes + 1023) >> 10);
    }

    Optional<Content> find(DocumentHead head) {
        Version known = latest.getIfPresent(head.id());
        return known != null && known.is(head)
                ? Optional.of(known.content())
                : Optional.ofNullable(older.getIfPresent(head.etag()));
    }

    /** Of those who ask for one version at the same time, one parses it. */
    Content parse(DocumentHead head, Supplier<Content> parser) {
        Version kept = latest.asMap()
                .compute(
                        head.id(),
                        (id, known) -> known != null && (known.is(head) || known.supersedes(head))
                                ? known
                                : new Version(head, parser.get()));
        return kept.is(head) ? kept.content() : older.get(head.etag(), etag -> parser.get());
    }

    void add(Document written) {
        latest.put(written.head().id(), new Version(written.head(), written.content()));
    }
}
