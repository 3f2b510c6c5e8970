#include "io/read/method/claims_file.hpp"

#include "support.hpp"

using namespace sdckit;
using namespace sdckit::detail;
using namespace sdckit::test;

TEST_CASE("a claim as people save it") {
  const std::string spreadsheet =
      "\xEF\xBB\xBFOur claims\r\n\r\nName;m;Diagonal;QUANTITY;Claimed\r\n;;;;\r\n"
      "mine;2;0,25 0,5;rho_stiff;0,025\r\n";
  const std::string commented =
      "# comment\nclaimed\tquantity\tM\tname\tprecond\n0.025\trho_stiff\t2\tmine\tdiag:0.25,0.5\n";
  const std::string json = R"([{"name": "mine", "M": 2, "diagonal": [0.25, 0.5],
                                "quantity": "rho_stiff", "claimed": 0.025}])";
  for (const std::string& bytes :
       Words{"name,M,diagonal,quantity,claimed\nmine,2,0.25 0.5,rho_stiff,0.025\n",
             "name,M,precond,quantity,claimed\n\"mine\",2.0,\"diag:0.25,0.5\",rho_stiff,0.025",
             spreadsheet, commented, json}) {
    INFO(bytes);
    const std::vector<Claim> claims = read_claims(bytes, {});
    REQUIRE(claims.size() == 1);
    CHECK((claims[0].name == "mine" && claims[0].quantity == "rho_stiff" &&
           claims[0].claimed == "0.025"));
    CHECK(label(claims[0].method) == "legendre radau-right, M = 2, diag:0.25,0.5, K = 2");
  }
}

TEST_CASE("missing columns take the defaults") {
  const Claim claim =
      read_claims("quantity,claimed\norder,3", {.method = {.nodes = 3, .precond = "lu"}}).at(0);
  CHECK(label(claim.method) == "legendre radau-right, M = 3, lu, K = 3");
}

TEST_CASE("a column is used, a remark, or an error") {
  const auto fault = [](const std::string& column, const std::string& cell) {
    return error_of([&] { read_claims("quantity,claimed," + column + "\norder,4," + cell, {}); });
  };
  for (const char* remark : {"note", "Comments", "source_url", "verdict"})
    CHECK(fault(remark, "Table 2") == "");
  for (const char* unknown : {"num_nodes", "QI", "source_nodes", ",note"})
    CHECK(contains(fault(unknown, "5"), "does not know the column"));
  CHECK(contains(fault("start", "0"), "unknown start"));
  CHECK(read_claims(",quantity,claimed,,largest_z\n0,order,4,,7", {})
            .at(0)
            .convergence.spectrum.largest == Number(7));
}

TEST_CASE("a malformed row gets its line and column") {
  const auto fault = [](const std::string& row) {
    return error_of([&] { read_claims("M,precond,quantity,claimed\n4,lu,order,4\n" + row, {}); });
  };
  CHECK(contains(fault("four,lu,order,4"), "line 3, column 1"));
  CHECK(contains(fault("4,lux,order,4"), "line 3, column 2"));
  CHECK(contains(fault("4,lu,odrer,4"), "line 3, column 3"));
  CHECK(contains(fault("4,lu,order,high"), "line 3, column 4"));
  CHECK(contains(fault("4,lu,order"), "line 3"));
  CHECK(contains(fault("4,lu,rho_stiff,0,025"), "line 3"));
  CHECK(contains(error_of([] { read_claims("precnd,quantity,claimed\nlu,order,4", {}); }),
                 "precond"));
}
