package mcx.gms.regroup;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import mcx.gms.config.Settings;
import mcx.gms.group.Group;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.Document;
import mcx.gms.xcap.Documents;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.Preconditions;
import mcx.gms.xcap.XcapExtension;
import mcx.gms.xcap.XcapUri;

/** Regrouping's part in GET and DELETE: members through a partner, a partner's marks, and the tear-down (TS 24.481 6.3.15). */
@Singleton
final class RegroupXcap implements XcapExtension {
    private final Documents documents;
    private final TearDown tearDown;
    private final TakeOut takeOut;
    private final PartnerMarks marks;
    private final PartnerMembers partnerMembers;
    private final Settings settings;

    @Inject
    RegroupXcap(
            Documents documents,
            TearDown tearDown,
            TakeOut takeOut,
            PartnerMarks marks,
            PartnerMembers partnerMembers,
            Settings settings) {
        this.documents = documents;
        this.tearDown = tearDown;
        this.takeOut = takeOut;
        this.marks = marks;
        this.partnerMembers = partnerMembers;
        this.settings = settings;
    }

    /** A reader who is refused a temporary group may be a member through a partner. */
    @Override
    public boolean reconsider(McpttId reader, XcapUri uri) {
        if (uri.group().isEmpty()) {
            return false;
        }
        if (settings.auth().groupServers().contains(reader)
                && documents
                        .find(uri.document())
                        .map(Group::of)
                        .filter(Group::isTemporary)
                        .isPresent()) {
            // This is how that GMS learns that a mark of its own is left over from an earlier group with the same ID.
            throw Refusal.notFound("There is no such temporary group with a constituent of " + reader);
        }
        partnerMembers.introduce(reader, List.of(uri.group().get()));
        return true;
    }

    @Override
    public Optional<ETag> deleteNode(McpttId writer, XcapUri uri, Preconditions preconditions) {
        return takeOut.byOwner(writer, uri, preconditions)
                .or(() -> marks.placeAt(uri).map(place -> marks.remove(writer, place, preconditions)));
    }

    /** Deleting a temporary group tears it down. Partners that answer have removed their marks when this returns. */
    @Override
    public void deleted(Document document) {
        if (document.content() instanceof Group group && group.isTemporary()) {
            tearDown.tryNow(group.id());
        }
    }
}
