#include <algorithm>

#include "files/networks.hpp"

namespace mmrstp::robust {
namespace {

using test::network;
using test::outcome;
using test::remarks;
using testing::HasSubstr;

ReadOptions deciding(TwoWay two_way) { return {.terminals = {"a"}, .rules = {.two_way = two_way}}; }

TEST(TwoWay, MergesAListOfDirections) {
  const std::string text = "a,b,80,120\nb,a,80,120\nc,b,40,60\nb,c,40,60\nc,d,1,2\n";
  const Network read = network(text);
  EXPECT_EQ(test::summary(read.file), "a-b:80..120 c-b:40..60 c-d:1..2 | a");
  EXPECT_EQ(read.position(EdgeIndex(1)), 3);
  EXPECT_EQ(read.origins[1].mirror, 4);
  EXPECT_THAT(remarks(read), HasSubstr("warning: f: each two-way street is one edge: merged 2 pairs"));
  EXPECT_THAT(remarks(read), HasSubstr("the 1 one-way row either way"));
  EXPECT_EQ(network(text, deciding(TwoWay::keep)).file.instance.graph().edge_count(), 5);
  EXPECT_EQ(test::summary(read_instance(Input::from_memory(text), {"a"})),
            "a-b:80..120 b-b:80..120 c-b:40..60 b-b:40..60 c-d:1..2 | a");
}

TEST(TwoWay, PairsParallelStreetsByTheirCosts) {
  // The keys are crossed, the lengths differ in their last digits, and c-a is two one-way streets of one
  // length.
  EXPECT_EQ(outcome("u,v,key,osmid,oneway,length\n"
                    "a,b,0,1,False,10.5\na,b,1,2,False,25.125\n"
                    "b,a,0,2,False,25.126\nb,a,1,1,False,10.500000000000002\n"
                    "b,b,0,3,False,4\nb,c,0,4,True,7\nc,b,0,5,True,8\nc,a,0,6,True,9\na,c,0,7,True,9\n"),
            "a-b:10.5..10.5 a-b:25.125..25.125 b-b:4..4 b-c:7..7 c-b:8..8 c-a:9..9 a-c:9..9 | a");
  EXPECT_EQ(outcome("u,v,key,lower,upper\na,b,0,1,2\na,b,1,1,2\nb,a,1,1,2\nb,a,0,1,2\n"),
            "a-b:1..2 a-b:1..2 | a");
  EXPECT_EQ(outcome("u,v,osmid,oneway,length\na,b,\"[1, 2]\",yes,3\nb,a,\"[2, 1]\",yes,3\n"), "a-b:3..3 | a");
}

TEST(TwoWay, LeavesParallelEdgesAloneAndSaysSo) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"a,b,1,2\nb,a,1,2\nb,c,1,2\nc,a,1,2\n", "keeping 1 pair of mirrored rows as parallel edges"},
      {"u,v,key,lower,upper\na,b,0,1,2\nb,a,1,1,2\n", "keeping 1 pair of mirrored rows"},
      {"a,b,0,10\nb,a,4,5.5\n", "f:1: keeping 1 pair of opposite rows"},
      {"a,b,1,100000000\nb,a,1,100000001\n", "no mirror images"},
      {"a,b,1,2\na,b,1,2\n", "most rows repeat another"},
  };
  for (const auto& [text, warning] : cases) {
    const Network read = network(text);
    EXPECT_THAT(read.origins, testing::IsEmpty()) << text;
    EXPECT_THAT(read.file.description.warnings, testing::ElementsAre(HasSubstr(warning)));
  }
  EXPECT_EQ(outcome(cases[0].first, deciding(TwoWay::merge)), "a-b:1..2 b-c:1..2 c-a:1..2 | a");
  const std::string stp =
      "SECTION Graph\nNodes 2\nE 1 2 1 2\nE 2 1 1 2\nEND\nSECTION Terminals\nT 1\nEND\nEOF\n";
  EXPECT_EQ(outcome(stp, {}), "1-2:1..2 2-1:1..2 | 1");
  EXPECT_EQ(outcome(stp, {.rules = {.two_way = TwoWay::merge}}), "1-2:1..2 | 1");
}

TEST(TwoWay, PairsAnyNumberOfParallelRows) {
  std::string text;
  for (int row = 0; row < 500; ++row)
    text += "a,b," + std::to_string(row % 50) + "\nb,a," + std::to_string(49 - row % 50) + "\n";
  EXPECT_EQ(network(text).file.instance.graph().edge_count(), 500);
}

TEST(TwoWay, ServesEdgesInMemory) {
  EdgeListing listing{
      .labels = {"a", "b"}, .edges = {{0, 1, 0.1 + 0.2}, {1, 0, "0.3"}}, .terminals = {0}, .directed = true};
  EXPECT_EQ(test::summary(make_network(listing, {.uncertainty = 0.5}).file), "a-b:0.15..0.45 | a");
  listing.directed = false;
  EXPECT_EQ(test::summary(make_network(listing).file), "a-b:0.3..0.3 b-a:0.3..0.3 | a");
  listing.edges[1].upper = 0.25;
  EXPECT_THROW(std::ignore = make_network(listing), InputError);
  listing.edges[1] = {1, 2, 1.0};
  EXPECT_THROW(std::ignore = make_network(listing), std::invalid_argument);
}

TEST(TwoWay, AListingFollowsTheRulesOfTables) {
  EdgeListing listing{.labels = {"a", "b"}, .edges = {{0, 1, 2.0}, {1, 0, 2.0}}, .directed = std::nullopt};
  const auto edge_count = [&] { return make_network(listing).file.instance.graph().edge_count(); };
  EXPECT_EQ(edge_count(), 1);
  listing.edges[0].one_way_street = "[7, 8]";
  listing.edges[1].one_way_street = "9";
  EXPECT_EQ(edge_count(), 2);
  listing.edges[1].one_way_street = "[8, 7]";
  EXPECT_EQ(edge_count(), 1);
}

TEST(TwoWay, ReadsTheStreetExport) {
  const std::string folder = MMRSTP_SOURCE_DIR "/instances/streets/";
  const Network town = read_network(folder + "edges.csv", {.terminals = read_terminals(folder + "stops.txt"),
                                                           .rules = {.uncertainty = 0.2},
                                                           .keep_attributes = true});
  const Table& rows = town.attributes.edges;
  ASSERT_GT(rows.row_count(), 5000);
  // The columns that the reader does not go by tell which rows are each other's mirror images.
  constexpr std::size_t osmid = 3;
  constexpr std::size_t reversed = 7;
  std::size_t second_directions = 0;
  for (std::size_t row = 0; row < rows.row_count(); ++row) {
    if (rows.cell(row, reversed) == "True" && rows.cell(row, 0) != rows.cell(row, 1)) ++second_directions;
  }
  EXPECT_EQ(town.file.instance.graph().edge_count(), rows.row_count() - second_directions);
  for (const auto& [position, mirror] : town.origins) {
    EXPECT_TRUE(!mirror ||
                std::ranges::is_permutation(rows.cell(position - 1, osmid), rows.cell(*mirror - 1, osmid)));
  }
  EXPECT_THAT(town.file.instance.graph().cut_off_terminals(), testing::IsEmpty());
  EXPECT_THAT(town.file.description.warnings, testing::ElementsAre(HasSubstr("the costs are rounded")));
}

}  // namespace
}  // namespace mmrstp::robust
