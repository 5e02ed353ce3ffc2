package mcx.gms.configuration;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import mcx.gms.errand.Errand;
import mcx.gms.errand.ErrandStore;
import mcx.gms.group.Group;
import mcx.gms.group.NamedReaders;
import mcx.gms.server.Transactions;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.Documents;

/**
 * Gives the groups that were stored without them their title, their named readers and their constituents. A migration schedules it. Its
 * subject is the number of the last document that it has passed.
 */
@Singleton
final class ListingBackfill implements Errand.Local {
    private static final int BATCH = 100;

    private final ProfileStore store;
    private final Documents documents;
    private final ErrandStore errands;
    private final Transactions transactions;
    private final Clock clock;

    @Inject
    ListingBackfill(
            ProfileStore store, Documents documents, ErrandStore errands, Transactions transactions, Clock clock) {
        this.store = store;
        this.documents = documents;
        this.errands = errands;
        this.transactions = transactions;
        this.clock = clock;
    }

    @Override
    public String kind() {
        return "listing";
    }

    @Override
    public Optional<Instant> run(String subject) {
        List<DocumentHead> heads = store.groupsAfter(Long.parseLong(subject), BATCH);
        heads.forEach(head -> transactions.run(() -> documents.lock(head.home()).ifPresent(this::derive)));
        if (heads.size() == BATCH) {
            errands.schedule(kind(), String.valueOf(heads.get(BATCH - 1).id()), clock.instant());
        }
        return Optional.empty();
    }

    private void derive(Document locked) {
        Group group = Group.of(locked);
        store.setTitle(locked.head(), group.shortTitle());
        store.setNamedReaders(locked.head(), NamedReaders.of(group));
        store.setConstituents(locked.head(), group.constituents());
        store.changedForReadersOf(group.id());
        group.constituents().forEach(store::changedForReadersOf);
    }
}
