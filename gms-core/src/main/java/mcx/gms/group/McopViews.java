package mcx.gms.group;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.Optional;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.ETag;
import mcx.gms.xml.XmlDocument;

/** The {@link McopView} of each version that is being read, so that it is made once and not for each request. */
final class McopViews {
    private static final long MAX_KIB = (Runtime.getRuntime().maxMemory() >> 10) / 16;

    /** A member's identity, and its place in the map of members. */
    private static final int MEMBER_BYTES = 72;

    /** Nobody tells this cache that a version has been replaced. */
    private static final Duration IDLE = Duration.ofMinutes(5);

    private final Cache<ETag, Optional<Group>> views = Caffeine.newBuilder()
            .maximumWeight(MAX_KIB)
            .<ETag, Optional<Group>>weigher(
                    (version, view) -> 1 + view.map(McopViews::kibibytes).orElse(0))
            .expireAfterAccess(IDLE)
            .executor(Runnable::run)
            .build();

    /** Empty if the client can read the document as it is stored. */
    Optional<Group> of(Document document) {
        return views.get(document.etag(), version -> {
            Group stored = Group.of(document);
            XmlDocument view = new McopView(stored).xml();
            return view.equals(stored.xml()) ? Optional.empty() : Optional.of(new Group(view));
        });
    }

    private static int kibibytes(Group view) {
        return Math.toIntExact((view.xml().heapBytes() + (long) view.members().size() * MEMBER_BYTES) >> 10);
    }
}
