package mcx.gms.sip.container.dns;

import java.time.Duration;
import java.util.List;
import java.util.stream.LongStream;
import org.xbill.DNS.Message;
import org.xbill.DNS.Record;
import org.xbill.DNS.SOARecord;
import org.xbill.DNS.Section;

/** The records of one name and type, perhaps none, and how long they may be kept. */
record Answer(List<Record> records, Duration lifetime) {
    /** For an answer without a TTL, and for the lack of an answer. */
    static final Duration BRIEF = Duration.ofSeconds(10);

    private static final int MAX_RECORDS = 64;
    private static final long MAX_SECONDS = 3600;

    /** It lasts as long as each alias that leads to it. That there is none lasts as long as RFC 2308 5 says. */
    static Answer of(Message response, int type) {
        List<Record> section = response.getSection(Section.ANSWER);
        List<Record> records = section.stream()
                .filter(found -> found.getType() == type)
                .limit(MAX_RECORDS)
                .toList();
        long absence = response.getSection(Section.AUTHORITY).stream()
                .filter(SOARecord.class::isInstance)
                .mapToLong(soa -> Math.min(soa.getTTL(), ((SOARecord) soa).getMinimum()))
                .findFirst()
                .orElse(BRIEF.toSeconds());
        long seconds = LongStream.concat(section.stream().mapToLong(Record::getTTL), LongStream.of(MAX_SECONDS))
                .reduce(records.isEmpty() ? absence : MAX_SECONDS, Math::min);
        return new Answer(records, Duration.ofSeconds(Math.max(1, seconds)));
    }
}
