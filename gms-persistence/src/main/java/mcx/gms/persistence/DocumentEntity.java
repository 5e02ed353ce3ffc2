package mcx.gms.persistence;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.util.Optional;
import mcx.gms.admin.Search;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.xcap.Content;
import mcx.gms.xcap.DocumentHead;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.ETag;
import org.jspecify.annotations.Nullable;

/** A document's addresses, and which of its versions is current. */
@Entity
@Table(name = "document")
class DocumentEntity {

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    private String auid;
    private String xui;
    private String name;

    @Column(name = "group_id")
    private @Nullable String groupId;

    @SuppressWarnings("UnusedVariable") // Searches read the column.
    private @Nullable String label;

    @SuppressWarnings("UnusedVariable") // User profiles read the column.
    private String title;

    private long version;
    private String etag;

    DocumentEntity() {}

    DocumentEntity(DocumentSelector.InUserTree home, ETag etag, Content content) {
        this.label = Search.label(content.title());
        this.title = content.shortTitle();
        this.auid = home.auid();
        this.xui = home.xui().uri();
        this.name = home.name();
        this.groupId = content.groupId().map(GroupId::uri).orElse(null);
        this.version = 1;
        this.etag = etag.value();
    }

    DocumentHead head() {
        return new DocumentHead(
                id,
                new DocumentSelector.InUserTree(auid, new McpttId(xui), name),
                Optional.ofNullable(groupId).map(GroupId::new),
                version,
                new ETag(etag));
    }
}
