// Runs three of Coppice's jobs on data that is built in code.

#include <coppice/session.hpp>
#include <iostream>

int main() try {
  coppice::Session session;

  coppice::Model shop;
  shop.maximize();
  const int desk = shop.add_column("desk", {.cost = 5, .integer = true});
  const int seat = shop.add_column("seat", {.cost = 4, .integer = true});
  shop.add_row("wood", -coppice::no_bound, {{desk, 3}, {seat, 2}}, 17);
  shop.add_row("time", -coppice::no_bound, {{desk, 1}, {seat, 3}}, 14);
  const coppice::Answer best = session.run("solve", shop, {{"time-limit", "1m"}});

  coppice::Input more_wood(shop);
  more_wood.attachments["rhs"] = "name,change\nwood,3";
  const coppice::Answer steps = session.run("sweep", more_wood);

  coppice::Graph ring;
  ring.add_link("shop", "mill", 0.99);
  ring.add_link("mill", "port");
  ring.add_link("port", "shop");
  const coppice::Answer link = session.run("reliability", ring, {{"p", "0.9"}});

  if (!session.leads()) return 0;
  std::cout << best.status() << ' ' << best.number("objective").value_or(0) << ':';
  for (const auto& [name, value] : best.values("solution")) std::cout << ' ' << value << ' ' << name;
  std::cout << "\nwith more wood:";
  for (const double objective : steps.numbers("steps", "objective")) std::cout << ' ' << objective;
  std::cout << "\nreliability " << link.number("reliability").value_or(0) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
