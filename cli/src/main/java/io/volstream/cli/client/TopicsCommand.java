package io.volstream.cli.client;

import io.volstream.cli.console.StandardOutput;
import io.volstream.ops.cluster.Cluster;
import io.volstream.ops.cluster.TopicPlan;
import io.volstream.ops.cluster.TopicSettings;
import io.volstream.schemas.topics.Topics;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The {@code topics} command. */
@Command(
        name = "topics",
        description = "Prints the commands that make the service's topics and ACLs by hand. It connects to nothing.")
public final class TopicsCommand extends ClusterCommand {
    private static final Pattern PLAIN_WORD = Pattern.compile("[\\w.,:=/-]+");

    @Mixin
    private AddressOptions address = new AddressOptions();

    @Option(
            order = 3,
            names = "--principal",
            paramLabel = "NAME",
            description = "The service's account (default: User:volstream).")
    private String principal = "User:volstream";

    @Mixin
    private TopicOptions options = new TopicOptions();

    @Override
    protected void run(PrintWriter out, PrintWriter err) throws IOException {
        Cluster cluster = address.cluster();
        Topics topics = cluster.topics();
        TopicSettings settings = options.settings();
        List<TopicPlan> plans = new ArrayList<>(settings.topics(topics));
        plans.addAll(settings.changelogs(cluster, settings.partitions()));
        // The script's own arguments go to each command, as --command-config FILE must.
        String server = " --bootstrap-server " + quoted(cluster.bootstrap()) + " \"$@\"";

        out.println("# Topics. The changelogs need as many partitions as " + topics.quotes() + ".");
        for (TopicPlan plan : plans) {
            out.print("kafka-topics.sh" + server + " --create --if-not-exists --topic " + quoted(plan.name())
                    + " --partitions " + plan.partitions());
            out.print(plan.replication() == -1 ? "" : " --replication-factor " + plan.replication());
            plan.config().forEach((key, value) -> out.print(" --config " + quoted(key + "=" + value)));
            out.println();
        }

        out.println("# ACLs of the service. Add Create on the topics to let it make them itself.");
        String allow = "kafka-acls.sh" + server + " --add --allow-principal " + quoted(principal)
                + " --resource-pattern-type prefixed";
        String access = " --operation Read --operation Write --operation DescribeConfigs";
        out.println(allow + " --topic " + quoted(topics.prefix() + ".") + access);
        if (!cluster.group().startsWith(topics.prefix() + ".")) {
            out.println(allow + " --topic " + quoted(cluster.group() + "-") + access);
        }
        out.println(allow + " --group " + quoted(cluster.group()) + " --operation Read");
        out.println(allow + " --transactional-id " + quoted(cluster.group() + "-") + " --operation Write");
        out.println("# A feed needs Write on " + topics.quotes() + " or " + topics.raw() + ", and a subscriber Read on "
                + topics.latest() + " or " + topics.current() + ".");
        out.println("# To tell when families are behind, a subscriber also needs Read on " + topics.quotes() + " and "
                + topics.raw() + " and Describe on the group.");
        out.println(
                "# 'ingest --wait', 'history' and 'replay' need Read on the topics; the first also Describe on the group.");
        out.println("# 'replay --job NAME' also needs the topic, the group and the transactional ids that start with "
                + topics.prefix() + ".job-NAME.");

        out.println("# Under auto.register.schemas=false, register these files:");
        out.println("#   MarketEvent.avsc as " + topics.quotes() + "-value");
        out.println("#   Family.avsc as " + topics.families() + "-value and " + topics.latest() + "-value and "
                + topics.current() + "-value and " + topics.closes() + "-value");
        out.println("#   QuoteFits.avsc as " + topics.quoteFits() + "-value");
        out.println("#   DeadLetter.avsc as " + topics.deadLetters() + "-value");
        StandardOutput.check(out);
    }

    private static String quoted(String word) {
        return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
