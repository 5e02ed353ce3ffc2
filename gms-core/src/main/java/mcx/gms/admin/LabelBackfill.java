package mcx.gms.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.stream.Collectors;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentStore;
import mcx.gms.xcap.Usages;
import mcx.gms.xml.XmlDocument;

/** Makes the groups that were stored without a label findable by their names. It passes over all documents once after each start. */
@Singleton
final class LabelBackfill extends Worker {
    private static final int BATCH = 200;

    private final Directory directory;
    private final DocumentStore store;
    private final Usages usages;
    private long reached;

    @Inject
    LabelBackfill(Directory directory, DocumentStore store, Usages usages, Availability availability) {
        super("gms-labels", new Wakeup(), availability);
        this.directory = directory;
        this.store = store;
        this.usages = usages;
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        if (mode != Mode.SERVING || reached == Long.MAX_VALUE) {
            return;
        }
        List<DocumentHead> heads = directory.unlabelled(reached, BATCH);
        if (heads.isEmpty()) {
            reached = Long.MAX_VALUE;
        } else {
            directory.label(heads.stream().collect(Collectors.toMap(DocumentHead::id, this::title)));
            reached = heads.get(heads.size() - 1).id();
        }
    }

    /** Past the cache, which is for the documents that clients use. */
    private String title(DocumentHead head) {
        return store.text(head.etag())
                .map(text -> usages.of(head.home())
                        .open(XmlDocument.parse(new String(text, UTF_8)))
                        .title())
                .orElse("");
    }
}
