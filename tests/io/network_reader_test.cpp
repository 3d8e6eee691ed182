#include "io/network/network_reader.hpp"

#include <gmock/gmock.h>

#include "io/text/probability.hpp"
#include "io/text/words.hpp"
#include "tests/io/reading.hpp"

namespace coppice::test {
namespace {

using testing::HasSubstr;

Network network_of(std::string_view text, const std::string& attribute = {}) {
  return io::read_network(io::decode_text(file_of(text)), "", attribute);
}

/// The links and the failing nodes, or the message with which the text is refused.
std::string outline(std::string_view text, const std::string& attribute = {}) {
  const auto chance = [](const std::optional<Probability>& p) {
    return p ? "@" + io::format_number(p->works) : "";
  };
  try {
    const Network network = network_of(text, attribute);
    std::string words = std::to_string(network.nodes.size()) + ":";
    for (const Network::Link& link : network.links) {
      words += " " + network.nodes[link.from].id + (link.one_way == true ? ">" : "-") +
               network.nodes[link.to].id + chance(link.probability);
    }
    for (const Network::Node& node : network.nodes)
      words += node.probability ? " " + node.id + chance(node.probability) : "";
    return words;
  } catch (const io::InputError& error) {
    return error.what();
  }
}

const std::string graphml =
    "<?xml version='1.0'?>\n<graphml><key id='k' for='edge' attr.name='p'><default>0.5</default></key>\n"
    "<key id='n' for='node' attr.name='label'/><graph>\n<node id='1'><data key='n'>A &amp; "
    "B</data></node><node id='2'/><node id='3'/>\n"
    "<edge source='1' target='2' directed='true'><data key='k'>0.9</data></edge>\n<edge source='2' "
    "target='3'/></graph></graphml>";
const std::string gml =
    "Creator \"x\"\ngraph\n[ # comment\n edge [ source 1 target 2 up 0.7 graphics [ p 5 ] ]\n"
    " node [ id 1 label \"a ] &amp; [\" ] node [id 2 label \"twin\"] node [ id 3 label \"twin\" q 0.25 ]\n]";
const std::string sndlib =
    "?SNDlib native format\n# x\nMETA (\n a = b\n)\nNODES (\n A ( 1 2 )\n B\n)\nLINKS (\n L1 (A B) 0 ( 1 2 "
    ")\n L2 ( B A ) 0 ( )\n)";
const std::string ieee =
    " 08/19/93 UW\nBUS DATA FOLLOWS  2 ITEMS\n   1 Bus 1     HV  1\n  20 Far Bus   LV  1\n-999\nBRANCH DATA "
    "FOLLOWS\n   1   20  1\n-999";

TEST(Networks, EveryFormatIsRecognisedAndRead) {
  EXPECT_EQ(outline("# from here to there\n1 2\n\n2 3 0.5 # half\n3 3\n1 2 {}\n"), "3: 1-2 2-3@0.5 3-3 1-2");
  EXPECT_EQ(outline(graphml), "3: 1>2@0.9 2-3@0.5");
  EXPECT_EQ(outline(gml), "3: 1-2 3@0.75");
  EXPECT_EQ(outline(gml, "UP"), "3: 1-2@0.7");
  EXPECT_EQ(outline(sndlib), "2: A-B B-A");
  EXPECT_EQ(outline("<network><networkStructure><nodes><node id='A'/><node id='B'/></nodes><links><link>\n"
                    "<source> A </source><target>B</target></link></links></networkStructure></network>"),
            "2: A-B");
  EXPECT_EQ(outline("Rome,+Italy1 Pisa,+Italy2 7\nPisa,+Italy2 Rome,+Italy1 7\n"),
            "2: Rome,+Italy1-Pisa,+Italy2");
  EXPECT_EQ(outline(ieee), "2: 1-20");
  EXPECT_EQ(outline("c x\np edge 4 3\ne 1 2\ne 2 1\ne 2 3\n"), "4: 1-2 2-3");
}

TEST(Networks, ATableIsTheSameHoweverItWasSaved) {
  for (const char* text :
       {"from,to,p\na b,c,0.9\nc,d,0.75\n", "Backbone 2026\n\nP;Source;Target;\n0,9;a b;c;\n;;;\n0,75;c;d;\n",
        "\"From\",\"To\",\"Availability\",note\r\n\"a b\",c,90%,\"x, \"\"y\"\"\nz\"\r\n c , d ,\"0,75\"\r\n",
        "from\tto\tq\na b\tc\t0.1\nc\td\t0.25\n", "from to p\n\"a b\" c .9\n# note\nc   d 7.5e-1\n",
        "from,to,MTBF (h),MTTR [h]\na b,c,900,100\n#x,y,1,1\nc,d,3,1\n"}) {
    EXPECT_EQ(outline(text), "3: a b-c@0.9 c-d@0.75") << text;
  }
  EXPECT_EQ(outline("from,to,p,one_way\na,b,,yes\nb,,0.5\n"), "2: a>b b@0.5");
}

TEST(Networks, RefusesWithLineAndCause) {
  for (const auto& [text, message] : std::initializer_list<std::pair<const char*, const char*>>{
           {"", "line 1: the file holds no network"},
           {"from,to,p\na,b,0.5\nb,c,1.5\n", "line 3: '1.5' is no probability"},
           {"from,to,p\na,b,0,5\n", "line 2: this row has more cells than the header; a decimal comma"},
           {"from,to,p\na,b,0.5\nb\n", "line 3: this link lacks an end"},
           {"from,to,p\n\"a,b,0.5\n", "the quote that opens in line 2 is never closed"},
           {"from,to,mtbf\na,b,5\n", "line 2: MTBF and MTTR must come together"},
           {"from;to;mtbf;mttr\na;b;1,500;2\n", "line 2: the comma in '1,500' could mark thousands"},
           {"from;to;mtbf;mttr\na;b;1.500;2\n", "line 2: the point in '1.500' could mark thousands"},
           {"a,b\nb,c\n", "line 1: expected two nodes"},
           {"a b 0.5\nb a 2\n", "line 2: '2' is no probability"},
           {"from,to,q\na,b,1e-400\n", "line 2: '1e-400' is no probability"},
           {"a b\nb c -0.1\n", "line 2: '-0.1' is no probability"},
           {"p edge 2 1\ne 1 3\n", "line 2: this link's end '3' is not among the nodes"},
           {"p edge 9 7\ne 1 3\n", "promises 7 links and has 1"},
           {"graph [\n node [ id 1 ]\n node [ id 1 ] ]", "line 3: there is already a node '1'"},
           {"<graphml><graph>\n<hyperedge/></graph></graphml>", "line 2: hyperedges"}}) {
    EXPECT_THAT(outline(text), HasSubstr(message));
  }
  EXPECT_THAT(outline(gml, "down"), HasSubstr("no link or node has the attribute 'down'"));
}

TEST(Networks, NoTruncationOfAStructuredFormatIsRead) {
  for (const std::string& whole : {graphml, gml, sndlib, ieee}) {
    for (std::size_t size = 45; size + 2 < whole.size(); ++size) {
      EXPECT_THAT(outline(whole.substr(0, size)), HasSubstr("model: line ")) << whole.substr(0, size);
    }
  }
}

TEST(Networks, ANodeIsFoundByItsIdOrAUniqueLabel) {
  const Network network = network_of(gml);
  EXPECT_EQ(io::find_node(network, "3", "f"), 2);
  EXPECT_EQ(io::find_node(network, "a ] & [", "f"), 0);
  EXPECT_EQ(io::find_node(network_of(ieee), "Far Bus   LV", "f"), 1);
  EXPECT_THAT(
      [&] { io::find_node(network, "twin", "f"); },
      testing::ThrowsMessage<io::InputError>(HasSubstr("2 nodes have the label 'twin'; name one by its id")));
}

TEST(Probability, TheComplementComesFromTheDigits) {
  EXPECT_EQ(io::parse_probability("0.999999999999"), (Probability{0.999999999999, 1e-12}));
  EXPECT_EQ(io::parse_probability("99.999 %"), (Probability{0.99999, 1e-5}));
  EXPECT_EQ(io::parse_probability("0.99999999999999999999"), (Probability{1, 1e-20}));
  EXPECT_EQ(io::parse_probability("99.999999999999999999%"), (Probability{1, 1e-20}));
  EXPECT_EQ(io::format_scaled(Scaled(1e-250) * Scaled(1e-250) * Scaled(1 - 1e-15)), "1.0000000000000e-500");
  EXPECT_EQ(io::parse_probability("1"), (Probability{1, 0}));
  EXPECT_EQ(io::parse_probability("0.0"), (Probability{0, 1}));
}

}  // namespace
}  // namespace coppice::test
